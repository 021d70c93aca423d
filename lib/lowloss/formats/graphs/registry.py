"""Every file format that is known here, read or not, and the one choice among them."""

import re
from collections.abc import Callable
from typing import NamedTuple

from lowloss.formats.graphs import attributed, dimacs, edge_files, matrix_market, metis, pajek
from lowloss.formats.reading import Options
from lowloss.formats.rows import EdgeRows
from lowloss.formats.text.source import AS_CSV, AS_MATRIX, Source

_AS_GRAPH = "load it with networkx and pass the graph, or save it as GraphML"
_XML = rb"(?s)\s*(<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE.*?>\s*(?=<g))*+"
# The options that only some formats have a use for.
_LAYOUT = "columns matrix edges header labels footer ignore totals"
_PARTICULAR = f"{_LAYOUT} weight_name names two_sided"
_OF_TABLES = f"{_LAYOUT} weight_name two_sided"
_OF_ATTRIBUTES = "weight_name names two_sided"


class Format(NamedTuple):
    """``read`` is the reader, or else advice for a format that is only recognised.

    A file is known by how it begins (``start``), which is proof. Failing that it is known by one of
    its ``suffixes`` or by its ``looks``, unless the user has described it as a table.
    """

    name: str
    read: Callable[[Source], EdgeRows] | str
    start: bytes | Callable[[Source], bool] | None = None
    suffixes: str = ""
    looks: Callable[[Source], bool] | None = None
    options: str = "two_sided"
    is_stream: bool = False


def _is_lgl(source: Source) -> bool:
    """Each line ``# u`` heads the neighbours of u, which a comment on an edge list would repeat."""
    above, *sections = re.split(rb"(?m)^# (\S+)[ \t]*\n", source.data[:10_000])
    heads = sections[::2]
    rows = [[line.split() for line in text.splitlines() if line.strip()] for text in sections[1::2]]
    for head, listed in zip(heads, rows, strict=True):
        if any(len(cells) > 2 or cells[0] == head for cells in listed):
            return False
    return not above and not {cells[0] for listed in rows for cells in listed}.isdisjoint(heads)


TABLE = Format("a table", edge_files.read_table, options=_OF_TABLES, is_stream=True)
READ = [
    Format(
        "GraphML", attributed.read_graphml, _XML + rb"<graphml\b", ".graphml", None, _OF_ATTRIBUTES
    ),
    Format("GEXF", attributed.read_gexf, _XML + rb"<gexf\b", ".gexf", None, _OF_ATTRIBUTES),
    Format(
        "GML",
        attributed.read_gml,
        rb"(\s|#.*|(Creator|Version)\s.*)*+graph\s*\[",
        ".gml",
        None,
        _OF_ATTRIBUTES,
    ),
    Format("Pajek", pajek.read_pajek, rb"(?i)(\s|%.*|\*network\b.*)*+\*vertices\s"),
    Format(
        "Matrix Market",
        matrix_market.read_matrix_market,
        matrix_market.is_matrix_market,
        options="two_sided matrix",
    ),
    Format("DIMACS", dimacs.read_dimacs, dimacs.is_dimacs, ".col .clq .dimacs .gr"),
    Format(
        "KONECT",
        edge_files.read_konect,
        edge_files.KONECT,
        options="two_sided columns edges",
        is_stream=True,
    ),
    Format(
        "a networkx edge list",
        edge_files.read_networkx_list,
        edge_files.NETWORKX,
        options="two_sided columns edges weight_name",
        is_stream=True,
    ),
    Format("DynMatch", edge_files.read_dynmatch, None, ".seq", edge_files.is_dynmatch, "", True),
    Format("METIS", metis.read_metis, None, ".graph .metis .chaco", metis.is_metis, ""),
]
REFUSED = [
    Format(
        "TSPLIB",
        f"compute its distances, then {AS_CSV}",
        rb"(?s)(?=NAME *:|TYPE *:|COMMENT *:).*\bDIMENSION *:",
        ".tsp .atsp .vrp",
    ),
    Format(
        "Graphviz's DOT",
        _AS_GRAPH,
        rb"""\s*(strict\s+)?(di)?graph\s*("[^"]*"|\w*)\s*\{(?!['}])""",
        ".dot .gv",
    ),
    Format("JSON", _AS_GRAPH, rb'\s*(\{\s*"[^"]*"\s*:|\[\s*[\[{])', ".json .jsonl .cyjs"),
    Format("HTML", AS_CSV, rb"(?i)\s*<(!doctype html|html)", ".html .htm"),
    Format("XML, but neither GraphML nor GEXF", AS_CSV, rb"\s*<\?xml", ".xml"),
    Format("graph6 or sparse6", _AS_GRAPH, rb">>(graph|sparse)6<<", ".g6 .s6"),
    Format("LEDA", _AS_GRAPH, rb"LEDA\.GRAPH"),
    Format("an adjacency list", _AS_GRAPH, None, ".adjlist"),
    Format("LGL", f"load it with igraph, and {AS_CSV}", None, ".lgl", _is_lgl),
    Format("Trivial Graph Format", AS_CSV, None, ".tgf"),
    Format("GDF", AS_CSV, rb"nodedef>"),
    Format("LEMON's LGF", AS_CSV, rb"(#.*\n|\s)*@nodes\s", ".lgf"),
    Format("UCINET's DL", AS_CSV, rb"(?i)dl[\s,]+n[rcm]? ?="),
    Format("Harwell-Boeing", AS_MATRIX, None, ".rb .hb .rua .rsa"),
    Format("a DIMACS formula (CNF)", "it holds no graph", rb"(c.*\n|\s)*p +cnf +\d"),
]


def file_rows(source: Source) -> EdgeRows:
    options, kind = source.options, _format_of(source)
    if isinstance(kind.read, str):
        raise source.error(f"this file is {kind.name}, which is not read here; {kind.read}")
    if options.purpose != "graph" and not kind.is_stream:
        raise source.error(f"this file is {kind.name}: one graph, not a stream of updates")
    for option in _given(options, _PARTICULAR):
        if option not in kind.options.split():
            name = option.removesuffix("_name")
            given = source.spell(**{name: getattr(options, name)})
            raise source.error(f"this file is {kind.name}, to which {given} does not apply")
    if kind is not TABLE:
        source.notes.append(kind.name)
    elif source.suffix == ".mtx" and not _given(options, _LAYOUT):
        source.doubts.append(
            "there is no '%%MatrixMarket' line, so this was read as a table; "
            f"give {source.spell(edges=True)} to confirm"
        )
    with source.blamed():
        rows = kind.read(source)
    return rows if "names" in kind.options.split() else rows.weighed(options.weight)


def _given(options: Options, names: str) -> list[str]:
    return [name for name in names.split() if getattr(options, name) != getattr(Options(), name)]


def _format_of(source: Source) -> Format:
    if source.declared:
        return TABLE
    head, options = source.data[:10_000], source.options
    free = not _given(options, _LAYOUT)  # whoever describes a table has said that it is one

    def begins(kind: Format) -> bool:
        start = kind.start
        return start(source) if callable(start) else bool(start and re.match(start, head))

    def is_named(kind: Format) -> bool:
        return free and source.suffix in kind.suffixes.split()

    def looks(kind: Format) -> bool:
        wanted = free and (kind.is_stream or options.purpose == "graph")
        return wanted and kind.looks is not None and kind.looks(source)

    trials = [(kinds, test) for kinds in (READ, REFUSED) for test in (begins, is_named)]
    trials.append((READ + REFUSED, looks))
    return next((kind for kinds, test in trials for kind in kinds if test(kind)), TABLE)
