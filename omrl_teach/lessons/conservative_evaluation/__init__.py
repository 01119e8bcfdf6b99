"""What 04_conservative_evaluation.ipynb runs."""
