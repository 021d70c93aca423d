"""Notebook 25: the reader writes the bipartite core, in five stages."""
