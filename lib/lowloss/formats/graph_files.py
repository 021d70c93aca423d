"""`read_graph`: a file or a table as a networkx graph."""

import os
from typing import TYPE_CHECKING, Any

from lowloss.formats.convert import read_rows
from lowloss.formats.reading import ColumnChoice, Options, WeightChoice
from lowloss.formats.rows import EdgeRows, checked_graph, zeros_doubt

if TYPE_CHECKING:
    import networkx as nx


def read_graph(
    path: Any,
    columns: ColumnChoice | None = None,
    combine: str | None = None,
    *,
    encoding: str | None = None,
    weight: WeightChoice = "weight",
    matrix: bool = False,
    two_sided: bool = False,
    signed: bool = False,
    edges: bool = False,
    header: bool | None = None,
    labels: bool | None = None,
    footer: int | None = None,
    totals: bool | None = None,
    ignore: str = "",
    zeros: bool | None = None,
    missing: float | None = None,
    sheet: str | None = None,
    names: str | None = None,
    accept: str = "",
    strict: bool = False,
) -> "nx.Graph":
    """Read an edge list, a matrix or a graph file; docs/formats.md lists the formats.

    Functions that take a graph take a path too. This one is for the options below, and for a graph
    to look at or change.

    Parameters
    ----------
    path : str, path, pandas table, array or list of lists
        The file, where ``"-"`` is standard input; or a table that is in memory already.
    columns : str or sequence, optional
        The columns of an edge list that hold u, v and optionally weight and time, as header names
        or positions from 0: ``"from,to,score"`` or ``(1, 2)``. Needed only where they are unclear.
    combine : {"max", "min", "sum"}, optional
        How repeated pairs are merged. By default the heaviest counts.
    encoding : str, optional
        For a legacy code page other than Windows-1252. Unicode files need none.
    weight : str or None
        The column or attribute that holds the weights; None gives every edge weight 1.
    matrix, edges : bool
        Read a table as a matrix of weights, or as one edge in each row. With neither, it is judged
        by its looks.
    two_sided : bool
        Keep first ends (or rows) apart from second ends (or columns). Nodes get the attribute
        ``bipartite``; if the sides share labels, they are ``("left", x)`` and ``("right", y)``.
    signed : bool
        Show weights <= 0 as edges too. Even without this, the objectives that count such edges
        find them in the graph returned, and in its ``copy()``.
    header, labels : bool, optional
        Whether a table's first row names its columns, and whether its first column names its rows.
    footer : int, optional
        How many rows at the end of a table are notes. Blank rows do not count.
    totals : bool, optional
        Whether to leave out a row or column that sums up the others: a total, mean, least or most.
    ignore : str
        Names of rows and columns to leave out, with commas between them: ``"Supply,Demand"``.
        In an edge list, a row goes by either of its vertices.
    zeros : bool, optional
        Whether a weight of 0 is an edge, where weights <= 0 count. By default it is.
    missing : number, optional
        The weight of an edge whose weight is not filled in. It does not apply to a matrix.
    sheet : str, optional
        The name of a workbook's sheet. By default, the first that is visible and not empty.
    names : str, optional
        The node attribute that names the vertices of a GraphML, GEXF or GML file.
    accept : str
        Kinds of guess to confirm, by the words that their warnings give: ``"names,points"``.
    strict : bool
        Raise `ValueError` in place of any warning.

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
    InputWarning
        If the reading rests on a guess. The message names the option that settles it.
    """
    from lowloss.formats.networkx_graphs import to_networkx

    options = Options(
        weight,
        "max" if combine is None else combine,
        bool(two_sided),
        bool(signed),
        columns=columns,
        matrix=bool(matrix),
        edges=bool(edges),
        header=header,
        labels=labels,
        footer=footer,
        totals=totals,
        ignore=ignore,
        zeros=zeros,
        missing=missing,
        sheet=sheet,
        names=names,
        encoding=encoding,
        accept=accept,
        strict=strict,
        combine_given=combine is not None,
    )
    reading, rows = read_rows(
        os.fsdecode(path) if isinstance(path, bytes) else path, options.checked()
    )
    graph = checked_graph(reading, rows)
    set_aside, unequal = None, graph.left_out.unequal
    if graph.left_out.non_positive:
        whole = rows.graph(options.combine, signed=True)
        set_aside = EdgeRows(whole.labels, whole.u, whole.v, whole.w).select(whole.w <= 0)
        unequal = whole.left_out.unequal
    if_minimised = [] if signed else zeros_doubt(reading, rows)
    if unequal and combine is None:
        if_minimised.append(
            "read_graph kept the heaviest weight of each repeated pair, not the lightest; "
            "give it combine='max' to confirm, or else combine='min'"
        )
    reading.finish()
    return to_networkx(graph, set_aside, if_minimised, rows)
