"""What 01_one_world.ipynb runs."""
