"""Whole scenes. Each is a function from a run to a `Scene`, and has a list of its BEATS."""
