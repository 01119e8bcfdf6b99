"""What 10_your_own_world.ipynb runs."""
