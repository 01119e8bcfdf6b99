"""What 06_whole_algorithm.ipynb runs."""
