"""Pajek networks: ``*Vertices n``, optional names, then sections of edges or arcs.

`networkx.read_pajek` is not used: it reads a damaged weight as 1, takes the second neighbour in an
``*Edgeslist`` for a weight, merges vertices of one name, and needs a line for every vertex.
"""

import re
from dataclasses import replace

import numpy as np

from lowloss.formats.graphs.numbered import declared_sizes, is_count, numbered_rows
from lowloss.formats.rows import EdgeRows
from lowloss.formats.tables.blocks import Row
from lowloss.formats.tables.cells import as_labels
from lowloss.formats.text.source import FormatError, Source, shown

_START = re.compile(rb"(\s|%.*|\*network\b.*)*+\*vertices\s", re.IGNORECASE)
_NAMED = re.compile(r'\s*\S+\s+(?:"([^"]*)"|(\S+))')
_SECTIONS = ("*network", "*edges", "*arcs", "*edgeslist", "*arcslist")


def is_pajek(source: Source) -> bool:
    return _START.match(source.data[:10_000]) is not None


def read_pajek(source: Source) -> EdgeRows:
    source.notes.append("Pajek")
    n, section = None, ""
    names: dict[int, str] = {}
    edges: list[tuple[str, str, str, int]] = []
    for line, text in source.lines():
        first, *rest = text.split() or ["%"]
        if first.startswith("%"):
            continue
        if first.startswith("*"):
            section = first.lower()
            if section == "*vertices" and n is None:
                (n,) = declared_sizes(source, Row(line, rest[:1]), 1, "*Vertices COUNT")
            elif section not in _SECTIONS:
                reason = f"the Pajek section {shown(first)} is not read; save a list of edges alone"
                raise source.error(reason, line)
        elif section == "*vertices" and n and is_count(first) and 1 <= int(first) <= n:
            if named := _NAMED.match(text):
                names[int(first)] = named[1] or named[2] or first
        elif section.endswith("list"):
            edges += ((first, neighbour, "1", line) for neighbour in rest)
        elif section in ("*edges", "*arcs") and rest:
            styled = len(rest) > 2 and rest[1] in ("c", "l", "p", "w")  # a colour, label or width
            edges.append((first, rest[0], "1" if styled or len(rest) < 2 else rest[1], line))
        else:
            raise source.error("expected the number of a declared vertex, or an edge", line)

    def blame(row: int, message: str) -> FormatError:
        return source.error(message, edges[row][3])

    table = np.array(edges, dtype=object).reshape(-1, 4)
    rows = numbered_rows(source, n or 0, list(table.T[:3]), blame)
    if not names:
        return rows
    labels = as_labels([names.get(vertex, str(vertex)) for vertex in range(1, (n or 0) + 1)])
    if len(set(labels)) < len(labels):
        source.doubts.append("two vertices have one name, so all go by their numbers")
        return rows
    return replace(rows, labels=labels)
