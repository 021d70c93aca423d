"""Notebooks 09, 12, 13, 16, 17 and 19: the hunt's counterexamples, scaled into streams."""
