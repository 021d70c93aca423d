"""The pages that are generated from the ledger and from the figures' captions."""

import re
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from lowloss.experiments.harness.gallery import figure_names, gallery
from lowloss.experiments.harness.long_runs import OTHER_SEEDS
from lowloss.experiments.harness.statement_map import BOXES, anchor, statement_map
from lowloss.experiments.harness.statements import FACTOR, FACTORS, STATEMENTS
from lowloss.experiments.harness.verdicts import (
    MET,
    UNTESTED,
    VERDICTS,
    Claim,
    Parts,
    by_part,
    covered_clauses,
    factor_claims,
    factor_met,
    factors_of,
    part_statuses,
    read_claims,
    statement_verdicts,
    verdict_summary,
)
from lowloss.experiments.topics.costs.printed import PRODUCTS


def generated_pages(root: Path) -> dict[Path, str]:
    """Return the text that each generated page should have."""
    results = root / "data" / "results"
    claims = read_claims(results / "claims.csv")
    return {
        root / "docs" / "claims.md": claims_page(claims, results / "seeds"),
        root / "docs" / "statements.svg": statement_map(claims),
        root / "figures" / "README.md": _gallery_page(root),
    }


_HOW_TO_READ = """\
A statement promises one or more things: the accuracy of an answer, a size, a cost, or a fact about
structure. A **claim** tests a promise against a bound with explicit constants. It is met only if a
**control**, which is a plausible rival, breaks the same bound. Costs are counted operations, never
times. Below, each claim is followed by the measurement that came nearest to its bound.
[The ledger](../data/results/claims.csv) also has its controls, range and figure. An experiment
supports a theorem over that range, and does not prove it."""

_MEANINGS = {
    "holds": "Every promise met the bound of the statement or its proof.",
    "holds with correction": "It did so once the text was [corrected](#corrections).",
    "holds by parts": "Some bound is too large for any run to break. Each of its "
    "[factors](#the-factors) met the proof's bound, and their product is the stated one. Any "
    "correction that this needs, and any cited result that it takes as given, is named.",
    "partly tested": "Some promise has no claim, or was tested only against a **proxy**, which "
    "stands in for the paper's bound.",
    "definition": "It promises nothing.",
    "not run": "No claim was made.",
    "fails": "A bound was broken.",
    "missing": "The ledger lacks a part.",
}


def claims_page(claims: pd.DataFrame, seeds: Path) -> str:
    """Write out the ledger. ``seeds`` is the folder of the claims' outcomes on other seeds."""
    claims = claims.assign(pending=_pending(claims, seeds))
    seeded, verdicts = claims[claims.reseeded == "True"], statement_verdicts(claims)
    parts, confirmed = by_part(claims), len(seeded) - seeded.pending.sum()
    lines = [
        "# What was verified",
        "",
        verdict_summary(claims),
        "",
        "| Verdict | Meaning | Statements |",
        "|---|---|---|",
        *(
            f"| `{verdict}` | {_MEANINGS[verdict]} | {', '.join(map(_statement_link, numbers))} |"
            for verdict in VERDICTS
            if (numbers := list(verdicts.index[verdicts == verdict]))
        ),
        "",
        _HOW_TO_READ,
        "",
        f"Of the {len(seeded)} claims that depend on a seed, {confirmed} were also "
        "met on [five other seeds](../data/results/seeds). `make reproduce` writes this page.",
        "",
        "## The statements",
    ]
    for number, verdict in verdicts.items():
        lines += _statement_section(parts, str(number), verdict)
    lines += ["", "## The factors", ""]
    lines += [
        "These counts are no statements by themselves. "
        "[Notebook 22](../notebooks/22_constants.ipynb) multiplies them out. In a derived bound, "
        "`e` and `h` are the search's own error and scale, `log` is a logarithm of 1 / eps, "
        "1 / alpha or 1 / beta, and sizes and look-ups are for each vertex.",
        "",
    ]
    for name in FACTORS.parts:
        found = [f"{_claim(row)} {_notebook_link(row.notebook)}." for row in parts[FACTOR, name]]
        lines.append(f"- **{_capital(name)}**. {' '.join(found) or 'No claim.'}")
    lines += ["", "## Corrections", ""]
    lines += ["The [errata](../notebooks/23_errata.ipynb) show each on an example.", ""]
    for _, row in claims[claims.correction != ""].drop_duplicates("correction").iterrows():
        lines.append(f"- **{_capital(row.correction)}** ({row.kind}). {_escaped(row.note)}")
    return "\n".join(lines) + "\n"


def _pending(claims: pd.DataFrame, seeds: Path) -> list[bool]:
    """Say which claims depend on a seed, and have not yet been met on all the others."""
    met = {
        (row.notebook, row.statement, row.promise, row.seed)
        for path in seeds.glob("*.csv")
        for row in read_claims(path).itertuples()
        if row.outcome == MET
    }
    return [
        row.reseeded == "True"
        and any((row.notebook, row.statement, row.promise, str(s)) not in met for s in OTHER_SEEDS)
        for row in claims.itertuples()
    ]


def _statement_section(parts: Parts, number: str, verdict: str) -> list[str]:
    statement = STATEMENTS[number]
    rows = [row for part in statement.parts for row in parts[number, part]]
    modules = dict.fromkeys(row.module for row in rows if row.module)
    places = [
        *map(_notebook_link, sorted({row.notebook for row in rows})),
        *(f"[{name}](../lib/lowloss/{name})" for name in modules),
    ]
    opening = f"{statement.name}: `{verdict}`. {', '.join(places)}".strip()
    lines = ["", f"### Statement {number}", "", opening]
    for part, status in part_statuses(parts, number).items():
        own, clauses = parts[number, part], statement.parts[part]
        how = "" if statement.definition else f" ({status})"
        lines += ["", f"**{part.capitalize()}**{how}: {'; '.join(clauses.values())}."]
        items = [_claim(row) for row in own]
        if products := statement.products.get(part, {}):
            items.append(_products(name for names in products.values() for name in names))
        if all(row.outcome != UNTESTED for row in own) and not statement.definition:
            tested = covered_clauses(own).union(products)
            items += [f"No claim on: {clauses[c]}." for c in clauses if c not in tested]
        lines += [""] * bool(items) + [f"- {item}" for item in items]

    factors, given = _factors(number)
    notes = [_factor_list(parts, number)] if factors else []
    if given:
        notes.append(f"Taken as given: {', '.join(map(_statement_link, given))}.")
    used = rows + [row for factor in factors for row in factor_claims(parts, factor)]
    if corrected := dict.fromkeys(row.correction for row in used if row.correction):
        notes.append(f"[Corrections](#corrections): {'; '.join(corrected)}.")
    return lines + ["", " ".join(notes)] * bool(notes)


def _claim(row: Claim) -> str:
    if row.outcome == UNTESTED:
        return f"Not tested: {_escaped(row.promise)}."
    nearest = f"{row.nearest} {row.relation} {row.bound}"
    sentences = [
        f"{row.outcome.capitalize()}: {_escaped(row.promise)} "
        f"({'no exception' if nearest == '0 <= 0' else f'`{nearest}`'}).",
        *[f"Proxy: {_escaped(row.proxy)}."] * bool(row.proxy),
        *["Not yet met on the other seeds."] * row.pending,
    ]
    return " ".join(sentences)


def _products(names: Iterable[str]) -> str:
    results = []
    for name in dict.fromkeys(names):
        derived, printed = PRODUCTS[name]
        differs = "" if derived == printed else f", but the paper has `{printed}`"
        results.append(f"{name.partition(' ')[2] or name} `{derived}`{differs}")
    return f"Derived: {'; '.join(results)}."


def _factors(number: str) -> tuple[list[str], list[str]]:
    parts = STATEMENTS[number].products.values()
    return factors_of(name for part in parts for names in part.values() for name in names)


def _factor_list(parts: Parts, number: str) -> str:
    """Name a statement's factors, by way of the statements that it uses where that is shorter."""
    factors = _factors(number)[0]
    below = {used: set(_factors(used)[0]) for used in BOXES[number].uses}
    whole = [used for used, own in below.items() if own and own <= set(factors)]
    names = [f"those of {_statement_link(used)}" for used in whole] + [
        factor if factor in FACTORS.parts else _statement_link(factor)
        for factor in factors
        if not any(factor in below[used] for used in whole)
    ]
    unmet = ", ".join(factor for factor in factors if not factor_met(parts, factor))
    return f"Factors: {', '.join(names)}." + f" Not met: {unmet}." * bool(unmet)


def _statement_link(text: str) -> str:
    return f"[{text}](#{anchor(text.split()[0])})"


def _notebook_link(name: str) -> str:
    return f"[Notebook {int(name[:2])}](../notebooks/{name}.ipynb)"


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]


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
