"""GraphML, GEXF and GML, which networkx parses."""

import io
import re
from collections.abc import Callable
from typing import Any

from lowloss.formats.objects.attributes import missing_weight
from lowloss.formats.options import Options
from lowloss.formats.rows import EdgeRows
from lowloss.formats.text.source import FormatError, Source, shown

_PROLOGUE = rb"(?s)\s*(<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE.*?>\s*(?=<g))*+"
# The suffix of each format, and how its files begin.
NETWORKX_FORMATS = {
    "GraphML": (".graphml", _PROLOGUE + rb"<graphml\b"),
    "GEXF": (".gexf", _PROLOGUE + rb"<gexf\b"),
    "GML": (".gml", rb"(\s|#.*|(Creator|Version)\s.*)*+graph\s*\["),
}


def networkx_format(source: Source) -> str | None:
    head = source.data[:10_000]
    by_content = (name for name, (_, start) in NETWORKX_FORMATS.items() if re.match(start, head))
    by_suffix = (name for name, (suffix, _) in NETWORKX_FORMATS.items() if source.suffix == suffix)
    return next(by_content, None) or next(by_suffix, None)


def read_through_networkx(source: Source, kind: str, options: Options) -> EdgeRows:
    from lowloss.formats.objects.networkx_graphs import networkx_rows

    source.notes.append(kind)
    try:
        graph = _READERS[kind](source)
    except (FormatError, MemoryError):
        raise
    except Exception as failure:  # networkx meets a damaged file with errors of every type
        reason = f"{type(failure).__name__}: {failure}"[:200]
        raise source.error(f"this is not valid {kind} ({reason})") from None
    weight, edges = options.weight, [data for _, _, data in graph.edges(data=True)]
    if weight is not None and not callable(weight):
        if edges and not any(weight in data for data in edges):
            source.doubts += missing_weight(weight, edges)
            weight = None
        for data in edges:
            if weight in data and not isinstance(data[weight], int | float):
                data[weight] = _number(source, data[weight])
    with source.blamed():
        return networkx_rows(graph, weight, options.two_sided, signed=False)


def _number(source: Source, text: Any) -> int | float:
    """Some programs declare every attribute as text."""
    try:
        return int(text) if re.fullmatch(r"[+-]?[0-9]+", text) else float(text)
    except (TypeError, ValueError):
        raise source.error(f"the weight {shown(text)} is not a number") from None


def _xml(source: Source) -> io.BytesIO:
    if (position := source.data.find(b"<!ENTITY")) >= 0:
        message = "XML entities are not read, as they can expand without limit"
        raise source.error(message, source.line_at(position))
    # The text is UTF-8 by now, whatever its declaration says.
    return io.BytesIO(re.sub(rb"^\s*<\?xml.*?\?>", b"", source.data, count=1))


def _graphml(source: Source) -> Any:
    import networkx as nx

    graph = nx.read_graphml(_xml(source))
    if len(re.findall(rb"<graph[\s>]", source.data)) > 1:
        source.doubts.append("the file has several graphs, and only the first may have been read")
    for _, _, data in graph.edges(data=True):
        data.update(graph.graph.get("edge_default", {}) | data)
    return graph


def _gexf(source: Source) -> Any:
    import networkx as nx

    return nx.read_gexf(_xml(source))


def _gml(source: Source) -> Any:
    """Vertices go by their labels if these tell them apart, and else by their ids."""
    import networkx as nx

    text = source.data.decode()
    if not re.search(r"\bmultigraph\s+1", text):  # else a repeated pair would be an error
        text = re.sub(r"\bmultigraph\s+0", "", text)
        text = re.sub(r"(?m)^\s*graph\s*\[", "graph [ multigraph 1 ", text, count=1)
    graph = nx.parse_gml(text, label=None)
    labels = dict(graph.nodes(data="label"))
    named = None not in labels.values() and len(set(labels.values())) == len(labels)
    return nx.relabel_nodes(graph, labels) if named else graph


_READERS: dict[str, Callable[[Source], Any]] = {
    "GraphML": _graphml,
    "GEXF": _gexf,
    "GML": _gml,
}
