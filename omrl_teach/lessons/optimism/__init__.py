"""What 02_optimism.ipynb runs."""
