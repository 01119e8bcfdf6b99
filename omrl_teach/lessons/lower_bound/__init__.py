"""What 09_lower_bound.ipynb runs."""
