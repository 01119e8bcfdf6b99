"""What 07_theorem.ipynb runs."""
