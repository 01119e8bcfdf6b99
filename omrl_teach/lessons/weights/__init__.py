"""What 05_weights.ipynb runs."""
