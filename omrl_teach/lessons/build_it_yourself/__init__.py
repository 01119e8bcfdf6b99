"""Lesson 11: the student writes Algorithm 1."""
