"""Notebook 24: the hunt for counterexamples, on the rivals and on our own code."""
