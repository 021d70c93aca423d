"""Notebook 00: the tour, and its toy."""
