"""Graph files in any supported format."""

from typing import TYPE_CHECKING

from lowloss.core.graph import WeightedGraph, normalise
from lowloss.formats.graphs.dynmatch import final_state, is_dynmatch, read_dynmatch
from lowloss.formats.graphs.edge_lists import EdgeRows, edge_list_layout, read_edge_list
from lowloss.formats.graphs.metis import read_if_metis, read_metis
from lowloss.formats.graphs.numbered import (
    is_dimacs,
    is_matrix_market,
    read_dimacs,
    read_matrix_market,
)
from lowloss.formats.rows import WeightChoice
from lowloss.formats.tables.selection import ColumnChoice
from lowloss.formats.text.source import FilePath, Source, load

if TYPE_CHECKING:
    import networkx as nx

_METIS_SUFFIXES = (".graph", ".metis", ".chaco")
_DIMACS_SUFFIXES = (".col", ".clq", ".dimacs", ".gr")
_FOREIGN_SUFFIXES = (".gexf", ".gml", ".graphml", ".json", ".dot", ".gv", ".xml", ".html")


def read_graph(
    path: FilePath,
    columns: ColumnChoice | None = None,
    combine: str = "max",
    *,
    encoding: str | None = None,
) -> "nx.Graph":
    """Read an edge list, or a Matrix Market, METIS, DIMACS or DynMatch file, gzipped or not.

    Parameters
    ----------
    path : str or path
        The file; ``"-"`` is standard input.
    columns : str or sequence, optional
        The columns of an edge list that hold u, v and optionally weight and time, as header names
        or positions from 0: ``"from,to,score"`` or ``(1, 2)``. Needed only where they are unclear.
    combine : {"max", "sum"}
        How repeated pairs are merged.
    encoding : str, optional
        For a legacy code page other than Windows-1252. Unicode files need none.

    Returns
    -------
    networkx.Graph
        Undirected and without loops; every edge has a positive ``weight``.

    Raises
    ------
    ValueError
        If the file is malformed, ambiguous or past a limit. The message gives file and line.

    Warns
    -----
    UserWarning
        If the reading rests on a choice that is worth checking, such as a guessed code page.
    """
    from lowloss.formats.objects.networkx_graphs import to_networkx

    source = load(path, encoding)
    rows = _rows(source, columns, combine)
    graph = _graph(source, rows, combine)
    source.warn()
    return to_networkx(graph, rows.select(rows.w <= 0) if graph.left_out.non_positive else None)


def path_rows(path: FilePath, weight: WeightChoice, two_sided: bool, minimize: bool) -> EdgeRows:
    source = load(path)
    rows = _rows(source, None, "sum")
    source.warn()
    return rows.weighed(weight)


def parse_graph(source: Source, columns: ColumnChoice | None, combine: str) -> WeightedGraph:
    return _graph(source, _rows(source, columns, combine), combine)


def _graph(source: Source, rows: EdgeRows, combine: str) -> WeightedGraph:
    try:
        return normalise(rows.labels, rows.u, rows.v, rows.w, combine)
    except ValueError as failure:
        raise source.error(str(failure)) from None


def static_format(source: Source) -> str | None:
    """Name the format of a file that says what it is, and is no table. Refuse foreign formats."""
    if source.suffix in _FOREIGN_SUFFIXES or source.data.startswith((b"<?xml", b"*Vertices")):
        raise source.error("this format is not read here; load it with networkx and pass the graph")
    if is_matrix_market(source):
        return "Matrix Market"
    return "DIMACS" if is_dimacs(source) else None


def _rows(source: Source, columns: ColumnChoice | None, combine: str) -> EdgeRows:
    declared = static_format(source)
    if columns is not None:
        if declared:
            raise source.error(f"columns applies to edge lists, and this is a {declared} file")
        return read_edge_list(edge_list_layout(source, columns), chosen=True)
    if declared == "Matrix Market":
        return read_matrix_market(source, combine)
    if source.suffix == ".mtx":
        raise source.error("expected '%%MatrixMarket ...'; to read an edge list, give columns", 1)
    if declared or source.suffix in _DIMACS_SUFFIXES:
        return read_dimacs(source)
    if source.suffix in _METIS_SUFFIXES:
        return read_metis(source)
    if is_dynmatch(source):
        updates = read_dynmatch(source)
        source.notes.append("the graph after the last update")
        return final_state(updates)
    if source.suffix not in (".csv", ".tsv") and (rows := read_if_metis(source)):
        return rows
    return read_edge_list(edge_list_layout(source, None), chosen=False)
