"""Algorithms 1–4 of the paper. Start with loop.py; each of its steps has a file of its own."""
