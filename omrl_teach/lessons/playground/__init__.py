"""What playground.ipynb runs."""
