"""Arrays in, Matplotlib artists out. No widgets, and no pyplot."""
