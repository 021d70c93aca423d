"""The one road for tables, whether they come from a file, pandas, NumPy or a list.

table, delimited            the cells, behind one interface
ways                        the readings that fit, and what the user is told of them
layout                      matrix or edge list; each is laid out by matrix_layout or edge_layout
edge_lists, matrices        the decided table as edges
cells, names                what one cell is, and what a header's words declare
"""
