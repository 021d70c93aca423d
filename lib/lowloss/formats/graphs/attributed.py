"""GraphML, GEXF and GML: nodes and edges that carry attributes.

networkx parses GML. The other two are walked here, because networkx refuses a graph with both
directed and undirected edges, and drops some of the defaults that the formats define.
"""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from lowloss.formats.reading import shown
from lowloss.formats.rows import EdgeRows
from lowloss.formats.sequences import on_marked_sides, sequence_rows
from lowloss.formats.text.limits import parsing
from lowloss.formats.text.source import Source

_Attributes = dict[Any, Any]
_UNDECLARED = "undeclared"
_BOOLEANS = {"true": True, "false": False, "1": True, "0": False}
# GML wants a point in a real number, but igraph writes 1e-05 and Inf. Strings are left alone.
_GML_NUMBER = re.compile(
    r'(?m)^[ \t]*#.*|"[^"]*"|(?<=\s)([+-]?[0-9]+)([eE][+-]?[0-9]+)\b|(?<=\s)([+-]?(?:Inf|NaN))\b'
)


class _Graph(NamedTuple):
    nodes: dict[Any, _Attributes]
    edges: list[tuple[Any, Any, _Attributes]]
    directed: bool


class _Key(NamedTuple):
    """The declaration of an attribute."""

    name: str
    kind: str
    default: str | None

    def value(self, text: str) -> Any:
        """Text that does not fit its type stays text, and is refused only if it is a weight."""
        with suppress(ValueError, KeyError):
            whole = self.kind == _UNDECLARED and text.strip().lstrip("+-").isdecimal()
            if self.kind in ("int", "integer", "long") or whole:
                return int(text)
            if self.kind in ("float", "double", _UNDECLARED):
                return float(text)
            if self.kind == "boolean":
                return _BOOLEANS[text.strip().lower()]
        return text


def read_graphml(source: Source) -> EdgeRows:
    root = _xml(source, "GraphML")
    keys: dict[str, dict[str | None, _Key]] = {"node": {}, "edge": {}}
    for key in root.iterfind("key"):
        name = key.get("attr.name") or key.get("id") or ""
        declared = _Key(name, key.get("attr.type", "string"), key.findtext("default"))
        for owner in keys:
            if key.get("for", "all") in (owner, "all"):
                keys[owner][key.get("id")] = declared
    graph = root.find("graph")
    if graph is None or graph.find(".//hyperedge") is not None:
        raise source.error("this is not valid GraphML here: it has no graph, or has hyperedges")
    if len(root.findall("graph")) > 1:
        source.guess("graphs", "the file has several graphs, and only the first was read")
    defaults = {owner: _defaults(source, keys[owner]) for owner in keys}

    def attributes(element: Element) -> _Attributes:
        given = {data.get("key"): data.text for data in element.findall("data")}
        return defaults[element.tag] | _values(keys[element.tag], given)

    nodes = {node.get("id"): attributes(node) for node in graph.iter("node")}
    edges = [(x.get("source"), x.get("target"), attributes(x)) for x in graph.iter("edge")]
    default = "true" if graph.get("edgedefault") == "directed" else "false"
    directed = {edge.get("directed", default) for edge in graph.iter("edge")} <= {"true"}
    return _rows(source, _Graph(nodes, edges, directed))


def read_gexf(source: Source) -> EdgeRows:
    graph = _xml(source, "GEXF").find("graph")
    if graph is None:
        raise source.error("this is not valid GEXF: it has no graph")
    keys: dict[str, dict[str | None, _Key]] = {"node": {}, "edge": {}}
    for group in graph.iterfind("attributes"):
        for key in group.iterfind("attribute"):
            name = key.get("title") or key.get("id") or ""
            name = "weight" if key.get("id") == "weight" else name
            declared = _Key(name, key.get("type", "string"), key.findtext("default"))
            keys.setdefault(group.get("class", ""), {})[key.get("id")] = declared
    defaults = {owner: _defaults(source, keys[owner]) for owner in keys}

    def attributes(element: Element) -> _Attributes:
        listed = element.findall("attvalues/attvalue")
        given = {x.get("for"): x.get("value") for x in listed}
        values = defaults[element.tag] | _values(keys[element.tag], given)
        if element.tag == "edge" and len({x.get("for") for x in listed}) < len(listed):
            raise source.error("an edge has values that change over time; save a static graph")
        if (weight := element.get("weight")) is not None:
            values["weight"] = _Key("weight", "double", None).value(weight)
        return {"label": element.get("label")} | values

    nodes = {node.get("id"): attributes(node) for node in graph.iter("node")}
    edges = [(x.get("source"), x.get("target"), attributes(x)) for x in graph.iter("edge")]
    if any("weight" in data for _, _, data in edges):
        for _, _, data in edges:
            data.setdefault("weight", 1.0)  # GEXF's own default, on which Gephi relies
    default = graph.get("defaultedgetype")
    directed = {edge.get("type", default) for edge in graph.iter("edge")} <= {"directed"}
    return _rows(source, _Graph(nodes, edges, directed))


def read_gml(source: Source) -> EdgeRows:
    """Vertices go by their labels if these tell them apart, and else by their ids."""
    import networkx as nx

    def real(found: re.Match[str]) -> str:
        return f"{found[1]}.0{found[2]}" if found[1] else found[0].upper() if found[3] else found[0]

    text = _GML_NUMBER.sub(real, source.data.decode())
    if not re.search(r"\bmultigraph\s+1", text):  # else a repeated pair would be an error
        text = re.sub(r"\bmultigraph\s+0", "", text)
        text = re.sub(r"(?m)^[ \t]*graph\s*\[", "graph [ multigraph 1 ", text, count=1)
    with parsing("this is not valid GML"):
        graph = nx.parse_gml(text, label=None)
    found = _Graph(dict(graph.nodes(data=True)), list(graph.edges(data=True)), graph.is_directed())
    return _rows(source, found, "label")


def _values(keys: dict[str | None, _Key], given: dict[str | None, str | None]) -> _Attributes:
    """An attribute that was never declared goes by its code, and is a number if it looks it."""
    texts = (
        (keys.get(code) or _Key(code or "", _UNDECLARED, None), text)
        for code, text in given.items()
    )
    return {key.name: key.value(text) for key, text in texts if text and not text.isspace()}


def _defaults(source: Source, keys: dict[str | None, _Key]) -> _Attributes:
    """Every element gets a copy, so past the first hundred only those that were asked for."""
    values = _values(keys, {code: key.default for code, key in keys.items()})
    wanted = (source.options.weight, source.options.names)
    return {name: x for at, (name, x) in enumerate(values.items()) if at < 100 or name in wanted}


def _rows(source: Source, graph: _Graph, usual_names: str | None = None) -> EdgeRows:
    options, weight = source.options, source.options.weight
    for u, v, data in graph.edges if weight is not None and not callable(weight) else ():
        if not isinstance(value := data.get(weight, 0), int | float):
            try:  # some programs declare every attribute as text
                data[weight] = (
                    int(value) if re.fullmatch(r"\s*[+-]?[0-9]+\s*", value) else float(value)
                )
            except (TypeError, ValueError):
                raise source.error(
                    f"edge {shown((u, v))}: the weight {shown(value)} is not a number"
                ) from None
    rows = sequence_rows(graph.edges, source, graph.nodes)
    nodes = [graph.nodes.get(label, {}) for label in rows.labels]
    if name := options.names or usual_names:
        labels = [node.get(name) for node in nodes]
        plain = all(isinstance(label, str | int | float) for label in labels)
        if plain and len(set(labels)) == len(labels):
            rows = replace(rows, labels=labels)
        elif options.names:
            raise source.error(f"the attribute {name!r} does not give each node a name of its own")
    for name in ("name", "label") if options.names is None else ():
        if nodes and all(
            node.get(name) not in (None, x) for node, x in zip(nodes, rows.labels, strict=True)
        ):
            source.notes.append(
                f"vertices go by their ids; for names, give {source.spell(names=name)}"
            )
    return on_marked_sides(rows, nodes, graph.directed, source) if options.two_sided else rows


def _xml(source: Source, kind: str) -> Element:
    """Return the root. Elements of its own namespace go by their plain names."""
    if (position := source.data.find(b"<!ENTITY")) >= 0:
        message = "XML entities are not read, as they can expand without limit"
        raise source.error(message, source.line_at(position))
    with parsing(f"this is not valid {kind}"):
        # The text is UTF-8 by now, whatever its declaration says.
        root = ElementTree.fromstring(re.sub(rb"^\s*<\?xml.*?\?>", b"", source.data, count=1))
    namespace = root.tag[: root.tag.find("}") + 1]
    for element in root.iter():
        element.tag = element.tag.removeprefix(namespace)
    return root
