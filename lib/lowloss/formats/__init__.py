"""Files and ecosystem objects in, results out. The rules are in docs/formats.md.

Only `as_graph` is imported here: the file readers need pandas, which a small solve never loads.
"""

from lowloss.formats.objects.convert import as_graph

__all__ = ["as_graph"]
