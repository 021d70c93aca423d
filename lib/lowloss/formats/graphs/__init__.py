"""One module for each format of graph file."""
