"""The pages that are generated from the ledger and from the figures' captions."""

import re
from pathlib import Path

import pandas as pd

from lowloss.experiments.harness.gallery import figure_names, gallery
from lowloss.experiments.harness.statement_map import statement_map
from lowloss.experiments.harness.statements import STATEMENTS
from lowloss.experiments.harness.verdicts import (
    JOIN,
    UNTESTED,
    covered_clauses,
    part_statuses,
    read_claims,
    statement_verdicts,
    verdict_summary,
)


def generated_pages(root: Path) -> dict[Path, str]:
    """Return the text that each generated page should have."""
    claims = read_claims(root / "data" / "results" / "claims.csv")
    return {
        root / "docs" / "claims.md": _claims_page(claims),
        root / "docs" / "statements.svg": statement_map(claims),
        root / "figures" / "README.md": _gallery_page(root),
    }


_HOW_TO_READ = """\
A statement of the paper has one or more **parts**: the accuracy of an answer, the size of a set,
a cost, or a fact about structure. A part that says several things has a **clause** for each. A
**claim** tests some clauses of one part. It has a bound with explicit constants, the
measurement that came nearest to it, and one or more **controls**: plausible rivals, each of which
must break the same bound. Costs are counted operations, never times.

| A part is tested | Meaning |
|---|---|
| paper's bound | every clause, against the inequality of the statement or its proof |
| proxy | every clause, but at least one only against a stand-in, which the claim names |
| in part | some clause has no claim, or a note says what is left out |
| not tested | a note says why |

A statement `holds` only if every part met the paper's bound, and is otherwise `partly tested`.
It `holds with correction` if the statement or its proof had to be mended first; the
[errata](../notebooks/23_errata.ipynb) show each. An experiment supports a theorem over the range
stated, and does not prove it.

Each claim says how many independent runs it rests on. Where a claim depends on its notebook's
seed, `make study` makes it again on five other seeds, and keeps the outcomes in
[data/results/seeds](../data/results/seeds)."""


def _claims_page(claims: pd.DataFrame) -> str:
    lines = [
        "# What was verified",
        "",
        "`make reproduce` writes this page from [the ledger](../data/results/claims.csv).",
        "",
        verdict_summary(claims),
        "",
        _HOW_TO_READ,
        "",
        "| Statement | Subject | Verdict | How each part is tested | Notebook |",
        "|---|---|---|---|---|",
    ]
    verdicts = statement_verdicts(claims)
    for number, statement in STATEMENTS.items():
        statuses = part_statuses(claims, number)
        notebooks = sorted(set(claims[claims.statement == number].notebook))
        cells = [
            f"[{number}](#statement-{number.replace('.', '').lower()})",
            statement.name,
            verdicts[number],
            "; ".join(f"{part}: {status}" for part, status in statuses.items()),
            ", ".join(f"[{name[:2]}](../notebooks/{name}.ipynb)" for name in notebooks),
        ]
        lines.append(f"| {' | '.join(cells)} |")
    lines += ["", "## The measurements"]
    for number, statement in STATEMENTS.items():
        rows = claims[claims.statement == number]
        lines += [
            "",
            f"### Statement {number}",
            "",
            f"{statement.name}. Code: {_links(rows.module, '../lib/lowloss/{}')}. "
            f"Figure: {_links(rows.figure, '../figures/{}.png')}.",
        ]
        for part, clauses in statement.parts.items():
            own = rows[rows.part == part]
            lines += ["", f"**{part.capitalize()}**: {'; '.join(clauses.values())}.", ""]
            lines += [_measurement(row, clauses) for _, row in own.iterrows()]
            if (own.outcome != UNTESTED).all() and part not in statement.products:
                covered = covered_clauses(own)
                lines += [f"- No claim on: {clauses[c]}" for c in clauses if c not in covered]
    return "\n".join(lines) + "\n"


def _links(names: pd.Series, pattern: str) -> str:
    return ", ".join(f"[{name}]({pattern.format(name)})" for name in names.unique() if name)


def _measurement(claim: pd.Series, clauses: dict[str, str]) -> str:
    text = claim.map(_escaped)
    if claim.outcome == UNTESTED:
        return f"- Not tested: {text.promise}"
    covered = [clauses[name] for name in claim.covers.split(JOIN) if name in clauses]
    controls = (claim[key].split(JOIN) for key in ("control", "control_nearest", "control_bound"))
    again = ", and as many on each of five other seeds" if claim.reseeded == "True" else ""
    parts = [
        f"- {claim.outcome.capitalize()}: {text.promise}",
        *[f"Covers: {'; '.join(covered) or 'no clause by itself'}"] * (len(clauses) > 1),
        *[f"Proxy: {text.proxy}"] * bool(claim.proxy),
        f"Nearest to its bound, of {claim.trials} trials: "
        f"`{claim.nearest} {claim.relation} {claim.bound}`",
        f"Independent runs: {claim.runs}{again}",
        f"Range: {text.scope}",
        *(
            f"Control: {_escaped(name)} ({worst} against {bound})"
            for name, worst, bound in zip(*controls, strict=True)
        ),
        *[f"Correction to {text.correction} ({claim.kind}): {text.note}"] * bool(claim.correction),
    ]
    return "\n  - ".join(parts)


def _escaped(text: str) -> str:
    return re.sub(r"([*_|<$\[])", r"\\\1", text)


def _gallery_page(root: Path) -> str:
    notebooks = {
        path.stem: path.read_text(encoding="utf-8")
        for path in sorted((root / "notebooks").glob("*.ipynb"))
    }
    lines = [
        "# Figures",
        "",
        "`make reproduce` writes these figures, and `make figures` redraws them and this page",
        "from the tables in [data/results](../data/results).",
    ]
    for home, name in _publications(notebooks):
        lines += [
            "",
            f"## {name}",
            "",
            f"![{name}]({name}.png)",
            "",
            gallery()[name].caption,
            "",
            f"[PDF]({name}.pdf), [table](../data/results/{name}.csv), "
            f"[notebook](../notebooks/{home}.ipynb)",
        ]
    return "\n".join(lines) + "\n"


def _publications(notebooks: dict[str, str]) -> list[tuple[str, str]]:
    """Pair each figure with the last notebook that publishes it, looking in their JSON text."""
    call = re.compile(r'publish\((?:\\n",\s*"\s*)?\\"(\w+)\\"')
    homes = {figure: name for name, text in notebooks.items() for figure in call.findall(text)}
    return sorted((homes[figure], figure) for figure in figure_names() if figure in homes)
