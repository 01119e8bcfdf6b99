"""What 03_sealed_replay.ipynb runs."""
