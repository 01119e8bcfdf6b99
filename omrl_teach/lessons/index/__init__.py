"""What index.ipynb runs."""
