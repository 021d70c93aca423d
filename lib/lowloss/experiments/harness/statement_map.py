"""The map of which statement rests on which, as SVG, coloured by the ledger's verdicts."""

import textwrap
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from importlib.resources import files

import networkx as nx
import pandas as pd

from lowloss.experiments.harness.statements import STATEMENTS
from lowloss.experiments.harness.verdicts import DEFINITION, MISSING, VERDICTS, statement_verdicts

# In pixels: from one column or row to the next, and the size of a box.
_COLUMN, _ROW, _WIDTH, _HEIGHT, _MARGIN = 126, 100, 116, 52, 10
_LEGEND_COLUMN = 5
# The outlines differ too, so that no verdict is told by its colour alone.
_LOOKS = {
    "holds": 'fill="#A5D5F3"',
    "holds with correction": 'fill="#F5CE7A" stroke-width="2.5"',
    "holds by parts": 'fill="#BFE8D9" stroke-width="2.5" stroke-dasharray="12 3"',
    DEFINITION: 'fill="#FFFFFF" stroke-width="0.5"',
    "partly tested": 'fill="#EEEEEE" stroke-dasharray="5 3"',
    "not run": 'fill="#FFFFFF" stroke-dasharray="1 3"',
    "fails": 'fill="#F08A4B" stroke-width="5"',
    MISSING: 'fill="#E3AECB" stroke-width="2.5" stroke-dasharray="2 4"',
}


@dataclass(frozen=True)
class Box:
    """A statement's place on the map; statement_map.toml explains the fields."""

    at: Sequence[float]
    label: str
    uses: Sequence[str] = ()

    @property
    def corner(self) -> tuple[int, int]:
        return round(_MARGIN + self.at[0] * _COLUMN), round(_MARGIN + self.at[1] * _ROW)


_TEXT = files("lowloss.experiments.harness").joinpath("statement_map.toml").read_text("utf-8")
BOXES = {number: Box(**entry) for number, entry in tomllib.loads(_TEXT).items()}


def anchor(number: str) -> str:
    """Return the name that GitHub and the site give the heading "Statement 5.11" of claims.md."""
    return f"statement-{number.replace('.', '').lower()}"


def arrows() -> list[tuple[str, str]]:
    """Return the pairs (statement, one that it uses) that no longer path already implies."""
    uses = nx.DiGraph((number, used) for number, box in BOXES.items() for used in box.uses)
    return sorted(nx.transitive_reduction(uses).edges)


def statement_map(claims: pd.DataFrame) -> str:
    """Draw the map for a file in docs/. A box links to its statement in claims.md."""
    verdicts = statement_verdicts(claims)
    width = max(box.corner[0] for box in BOXES.values()) + _WIDTH + _MARGIN
    height = max(box.corner[1] for box in BOXES.values()) + _HEIGHT + _MARGIN
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" '
        'font-size="12" text-anchor="middle">',
        '<marker id="tip" viewBox="0 0 8 8" refX="2" refY="4" markerWidth="6" markerHeight="6" '
        'orient="auto"><path d="M0 0 8 4 0 8z" fill="#555"/></marker>',
        f'<rect width="{width}" height="{height}" fill="white"/>',
        *(_arrow(BOXES[source], BOXES[target]) for source, target in arrows()),
    ]
    for number, verdict in verdicts.items():
        lines += _box(str(number), verdict)
    lines += _legend([verdict for verdict in VERDICTS if verdict in set(verdicts)])
    return "\n".join([*lines, "</svg>\n"])


def _arrow(source: Box, target: Box) -> str:
    (x, y), (to_x, to_y), tip = source.corner, target.corner, 6
    if y == to_y:
        path = f"M{x + _WIDTH} {y + _HEIGHT // 2}H{to_x - tip}"
    else:
        # The ends lean towards each other, which spreads the arrows that share a box.
        lean = round(max(-40, min(40, (to_x - x) / 8)))
        start, end = x + _WIDTH // 2 + lean, to_x + _WIDTH // 2 - lean
        top, bottom = y + _HEIGHT, y + _ROW - tip - 2
        path = f"M{start} {top}C{start} {top + 16} {end} {bottom - 16} {end} {bottom}V{to_y - tip}"
    return f'<path d="{path}" fill="none" stroke="#555" stroke-width="1.2" marker-end="url(#tip)"/>'


def _box(number: str, verdict: str) -> list[str]:
    box = BOXES[number]
    (x, y), middle = box.corner, box.corner[0] + _WIDTH // 2
    uses = f" Its proof uses {', '.join(box.uses)}." if box.uses else ""
    return [
        f'<a href="claims.md#{anchor(number)}">',
        f"<title>{number}. {escape(STATEMENTS[number].name)}: {verdict}.{uses}</title>",
        _rectangle(x, y, _WIDTH, _HEIGHT, verdict),
        f'<text x="{middle}" y="{y + 17}" font-size="14" font-weight="bold">{number}</text>',
        *(
            f'<text x="{middle}" y="{y + 32 + 13 * row}">{escape(words)}</text>'
            for row, words in enumerate(textwrap.wrap(box.label, 18))
        ),
        "</a>",
    ]


def _legend(verdicts: list[str]) -> list[str]:
    x, step = _MARGIN + _LEGEND_COLUMN * _COLUMN, min(22, (_ROW - _MARGIN) // len(verdicts))
    return [
        _rectangle(x, _MARGIN + step * row, 30, step - 5, verdict)
        + f'<text x="{x + 38}" y="{_MARGIN + step * row + step // 2 + 2}" font-size="13" '
        f'text-anchor="start">{verdict}</text>'
        for row, verdict in enumerate(verdicts)
    ]


def _rectangle(x: int, y: int, width: int, height: int, verdict: str) -> str:
    size = f'x="{x}" y="{y}" width="{width}" height="{height}"'
    return f'<rect {size} rx="5" stroke="#222" {_LOOKS[verdict]}/>'
