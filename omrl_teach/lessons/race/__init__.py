"""What 08_race.ipynb runs."""
