"""Algorithms that the paper cites without giving them, reconstructed."""
