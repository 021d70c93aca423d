"""Files and ecosystem objects in, results out. The rules are in docs/formats.md.

    text/       bytes to text: limits, unpacking, encodings, workbooks
    tables/     text to columns: separators, headers, labels, numbers, times
    graphs/     one module for each format of graph file
    objects/    networkx, SciPy, NumPy, pandas and plain Python
    results/    a matching checked, saved, written as a table, or drawn

Every reader gives `rows.EdgeRows`. `graph_files` and `update_files` choose the reader for a file.
Only `as_graph` is imported here: the file readers need pandas, which a small solve never loads.
"""

from lowloss.formats.objects.convert import as_graph

__all__ = ["as_graph"]
