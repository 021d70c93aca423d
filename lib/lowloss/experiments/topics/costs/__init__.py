"""Notebook 22: the paper's costs, factor by factor, and their product in exact fractions."""
