"""Graph files in any supported format."""

from dataclasses import replace
from typing import TYPE_CHECKING

from lowloss.core.graph import WeightedGraph, check_combine
from lowloss.formats.graphs.dimacs import is_dimacs, read_dimacs
from lowloss.formats.graphs.dynmatch import final_state, is_dynmatch, read_dynmatch
from lowloss.formats.graphs.edge_lists import (
    edge_list_layout,
    konect_kind,
    prepare_table,
    read_edge_list,
)
from lowloss.formats.graphs.matrix_market import has_size_line, is_matrix_market, read_matrix_market
from lowloss.formats.graphs.matrix_signs import is_labelled_matrix, matrix_advice
from lowloss.formats.graphs.matrix_tables import read_matrix
from lowloss.formats.graphs.metis import read_if_metis, read_metis
from lowloss.formats.graphs.pajek import is_pajek, read_pajek
from lowloss.formats.graphs.through_networkx import (
    NETWORKX_FORMATS,
    networkx_format,
    read_through_networkx,
)
from lowloss.formats.options import Options
from lowloss.formats.rows import EdgeRows, WeightChoice, loops_hint, zeros_hint
from lowloss.formats.tables.column_names import sides_hint
from lowloss.formats.tables.selection import ColumnChoice
from lowloss.formats.text.foreign import refuse_text
from lowloss.formats.text.source import FilePath, FormatError, Source, load

if TYPE_CHECKING:
    import networkx as nx

METIS_SUFFIXES = (".graph", ".metis", ".chaco")
_DIMACS_SUFFIXES = (".col", ".clq", ".dimacs", ".gr")
_ONLY_READ_GRAPH = ("give columns", "matrix=True", "give the encoding")


def read_graph(
    path: FilePath,
    columns: ColumnChoice | None = None,
    combine: str = "max",
    *,
    encoding: str | None = None,
    weight: WeightChoice = "weight",
    matrix: bool = False,
    two_sided: bool = False,
    signed: bool = False,
) -> "nx.Graph":
    """Read an edge list, a matrix or a graph file; docs/formats.md lists the formats.

    Functions that take a graph take a path too. This one is for the options below, and for a graph
    to look at or change.

    Parameters
    ----------
    path : str or path
        The file; ``"-"`` is standard input.
    columns : str or sequence, optional
        The columns of an edge list that hold u, v and optionally weight and time, as header names
        or positions from 0: ``"from,to,score"`` or ``(1, 2)``. Needed only where they are unclear.
    combine : {"max", "min", "sum"}
        How repeated pairs are merged.
    encoding : str, optional
        For a legacy code page other than Windows-1252. Unicode files need none.
    weight : str or None
        The column or attribute that holds the weights; None gives every edge weight 1.
    matrix : bool
        Read a table as a matrix of weights. One with the same labels on its rows and columns is
        read so anyway.
    two_sided : bool
        Keep first ends (or rows) apart from second ends (or columns). Nodes get the attribute
        ``bipartite``; if the sides share labels, they are ``("left", x)`` and ``("right", y)``.
    signed : bool
        Show weights <= 0 as edges too. Even without this, the objectives that count such edges
        find them in the graph returned, though not in one that networkx derives from it.

    Returns
    -------
    networkx.Graph
        Undirected and without loops; every edge has a ``weight``, positive unless ``signed``.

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
    options = Options(columns, weight, matrix, two_sided)
    rows = parse_rows(source, options, summed=combine == "sum")
    graph = graph_of_rows(source, rows, combine, signed)
    set_aside = None
    if graph.left_out.non_positive:
        whole = rows.graph(combine, signed=True)
        set_aside = EdgeRows(whole.labels, whole.u, whole.v, whole.w).select(whole.w <= 0)
    source.warn()
    return to_networkx(graph, set_aside)


def graph_at(path: FilePath, options: Options, combine: str, signed: bool) -> WeightedGraph:
    """Read a path that was given in place of a graph, by a function that lacks some options."""

    def advised(message: str) -> str:
        elsewhere = any(option in message for option in _ONLY_READ_GRAPH)
        return message + "; that option belongs to lowloss.read_graph" * elsewhere

    source = load(path)
    try:
        rows = parse_rows(source, options, summed=combine == "sum")
    except FormatError as failure:
        raise FormatError(advised(str(failure))) from None
    graph = graph_of_rows(source, rows, combine, signed)
    source.doubts = list(map(advised, source.doubts))
    source.warn()
    return graph


def graph_of_rows(source: Source, rows: EdgeRows, combine: str, signed: bool) -> WeightedGraph:
    check_combine(combine)
    if signed and (hint := zeros_hint(rows)):
        source.doubts.append(hint)
    with source.blamed():
        return rows.graph(combine, signed)


def static_format(source: Source) -> str | None:
    """Name the format of a file that says what it is, and is no table. Refuse foreign formats."""
    if kind := networkx_format(source):
        return kind
    with source.blamed():
        refuse_text(source.data, source.suffix)
    if is_pajek(source):
        return "Pajek"
    if is_matrix_market(source):
        return "Matrix Market"
    return "DIMACS" if is_dimacs(source) else None


def parse_rows(source: Source, options: Options, summed: bool) -> EdgeRows:
    """``summed`` says that repeated pairs are going to be added."""
    if options.matrix and options.columns is not None:
        raise ValueError("give either columns, for an edge list, or matrix, but not both")
    kind = static_format(source)
    if options.columns is not None or options.matrix:
        if kind == "Matrix Market" and options.columns is not None and not has_size_line(source):
            kind = None
        elif kind and not (kind == "Matrix Market" and options.matrix):
            option = "matrix" if options.matrix else "columns"
            raise source.error(f"{option} applies to tables, and this is a {kind} file")
    elif kind is None:
        kind = _format_by_suffix_or_layout(source)
    if kind in NETWORKX_FORMATS:
        rows = read_through_networkx(source, kind, options)
        return rows.on_two_sides() if options.two_sided else rows
    rows = _numbered(source, kind, options, summed) or _table(source, options)
    return (rows.on_two_sides() if options.two_sided else rows).weighed(options.weight)


def _format_by_suffix_or_layout(source: Source) -> str | None:
    if source.suffix in _DIMACS_SUFFIXES:
        return "DIMACS"
    if source.suffix in METIS_SUFFIXES:
        return "METIS"
    if source.suffix == ".mtx":
        source.doubts.append("there is no '%%MatrixMarket' line, so this was read as an edge list")
        return None
    return "DynMatch" if is_dynmatch(source) else None


def _numbered(source: Source, kind: str | None, options: Options, summed: bool) -> EdgeRows | None:
    """Read the formats that are no tables."""
    if kind and options.weight_name:
        raise source.error(f"a {kind} file has no weights named {options.weight_name!r}")
    if kind in ("METIS", "DynMatch") and options.two_sided:
        raise source.error(f"the vertices of a {kind} file are distinct; leave out two_sided")
    match kind:
        case "Matrix Market":
            return read_matrix_market(source, options.two_sided, summed)
        case "DIMACS":
            return read_dimacs(source)
        case "Pajek":
            return read_pajek(source)
        case "METIS":
            return read_metis(source)
        case "DynMatch":
            updates = read_dynmatch(source)
            source.notes.append("the graph after the last update")
            return final_state(updates)
    unspecified = options == Options(minimize=options.minimize, weight=options.weight)
    if unspecified and source.suffix not in (".csv", ".tsv", ".mtx"):
        return read_if_metis(source)
    return None


def _table(source: Source, options: Options) -> EdgeRows:
    delimiter = prepare_table(source, options)
    sides, kind = konect_kind(source)
    open_to_doubt = options.columns is None and not options.weight_name and not kind
    if options.matrix or (open_to_doubt and is_labelled_matrix(source, delimiter)):
        rows = read_matrix(source, delimiter, options.two_sided)
        if not (options.matrix or rows.tidy) and set(rows.labels) <= set(range(5)):
            source.doubts.append("read as a matrix; if each row is a numbered edge, give columns")
        return rows
    if kind == "dynamic" and options.weight is None:
        options = replace(options, weight="weight")  # it says which rows remove an edge
    try:
        layout = edge_list_layout(source, delimiter, options)
        rows = read_edge_list(layout, options)
    except FormatError as failure:
        if open_to_doubt and (advice := matrix_advice(source, delimiter, options.two_sided, True)):
            raise FormatError(f"{failure}; but {advice}") from None
        raise
    if open_to_doubt and (advice := matrix_advice(source, delimiter, options.two_sided, False)):
        source.doubts.insert(0, f"each row was read as an edge; {advice}")
    elif not options.two_sided and not kind:
        name = layout.header.cells[layout.roles.v] if layout.header else ""
        if hint := loops_hint(rows) or sides_hint(name, rows.u, rows.v):
            source.doubts.append(hint)
    if kind == "dynamic" and layout.roles.weight is not None:
        source.notes.append("the graph after the last update")
        return final_state(rows, directed=sides == "asym")
    return rows
