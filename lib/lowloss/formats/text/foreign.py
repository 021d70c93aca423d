"""Formats that are known and not read. Naming one helps more than a complaint about its line 1."""

import re

from lowloss.formats.text.limits import Unreadable

_UNPACK = "unpack it first"
_AS_CSV = "save its edges as CSV"
_AS_GRAPH = "load it with networkx and pass the graph, or save it as GraphML"
_AS_MATRIX = "load it and pass the matrix to lowloss.from_matrix"

_Format = tuple[str, str, bytes | None, str]
"""What the file is, what to do about it, how it begins, and the suffixes that give it away."""

_TSPLIB = rb"(?s)(?=NAME *:|TYPE *:|COMMENT *:).*\bDIMENSION *:"
_DOT = rb"""\s*(strict\s+)?(di)?graph\s*("[^"]*"|\w*)\s*\{(?!['}])"""

_BINARY: list[_Format] = [
    ("an old Excel workbook (xls)", "save it as xlsx or CSV", rb"\xd0\xcf\x11\xe0", ""),
    ("compressed with zstd", _UNPACK, rb"\x28\xb5\x2f\xfd", ""),
    ("a 7z archive", _UNPACK, rb"7z\xbc\xaf", ""),
    ("a RAR archive", _UNPACK, rb"Rar!\x1a", ""),
    ("a tar archive", _UNPACK, rb"(?s).{257}ustar[\0 ][0 ][0\0]", ""),
    ("a NumPy array (npy or npz)", _AS_MATRIX, rb"\x93NUMPY", ".npz"),
    ("a MATLAB file", _AS_MATRIX, rb"MATLAB \d\.\d MAT-file", ""),
    ("an HDF5 file", _AS_CSV, rb"\x89HDF", ""),
    ("a Feather or Arrow file", "save it as Parquet or CSV", rb"ARROW1\0", ""),
    ("an SQLite database", _AS_CSV, rb"SQLite format 3\0", ""),
    ("R data (rds or RData)", _AS_CSV, rb"RD[XA][23]\n|X\n\0\0\0", ""),
    ("a Python pickle", "load it yourself and pass the graph", rb"\x80[\x02-\x05]", ""),
    ("a PDF document", _AS_CSV, rb"%PDF-\d", ""),
]
_TEXT: list[_Format] = [
    ("in TSPLIB format", f"compute its distances, then {_AS_CSV}", _TSPLIB, ".tsp .atsp .vrp"),
    ("in Graphviz's DOT format", _AS_GRAPH, _DOT, ".dot .gv"),
    ("JSON", _AS_GRAPH, rb'\s*(\{\s*"[^"]*"\s*:|\[\s*[\[{])', ".json .jsonl .cyjs"),
    ("HTML", _AS_CSV, rb"(?i)\s*<(!doctype html|html)", ".html .htm"),
    ("XML, but neither GraphML nor GEXF", _AS_CSV, rb"\s*<\?xml", ".xml"),
    ("in graph6 or sparse6 format", _AS_GRAPH, rb">>(graph|sparse)6<<", ".g6 .s6"),
    ("in LEDA format", _AS_GRAPH, rb"LEDA\.GRAPH", ""),
    ("an adjacency list", _AS_GRAPH, None, ".adjlist"),
    ("in Trivial Graph Format", _AS_CSV, None, ".tgf"),
    ("in GDF format", _AS_CSV, rb"nodedef>", ""),
    ("in LEMON's LGF format", _AS_CSV, rb"(#.*\n|\s)*@nodes\s", ".lgf"),
    ("in UCINET's DL format", _AS_CSV, rb"(?i)dl[\s,]+n[rcm]? ?=", ""),
    ("in Harwell-Boeing format", _AS_MATRIX, None, ".rb .hb .rua .rsa"),
    ("a DIMACS formula (CNF)", "it holds no graph", rb"(c.*\n|\s)*p +cnf +\d", ""),
]


def refuse_binary(data: bytes, suffix: str) -> None:
    _refuse(_BINARY, data, suffix)


def refuse_text(data: bytes, suffix: str) -> None:
    _refuse(_TEXT, data, suffix)


def _refuse(formats: list[_Format], data: bytes, suffix: str) -> None:
    for kind, advice, start, suffixes in formats:
        if suffix in suffixes.split() or (start and re.match(start, data[:2000])):
            raise Unreadable(f"this file is {kind}, which is not read here; {advice}")
