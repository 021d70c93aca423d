"""The pages that are generated from the ledger and from the figures' captions."""

import re
from pathlib import Path

import pandas as pd

from lowloss.experiments.gallery import figure_module, figure_names
from lowloss.experiments.ledger import VERDICTS, read_claims
from lowloss.experiments.statements import STATEMENTS


def statement_verdicts(claims: pd.DataFrame) -> pd.Series:
    """Return the worst verdict on each of the paper's statements; "missing" if it has no claim."""
    worst = claims.groupby("statement").verdict.agg(
        lambda verdicts: max(verdicts, key=VERDICTS.index)
    )
    return worst.reindex(list(STATEMENTS), fill_value="missing")


def verdict_summary(claims: pd.DataFrame) -> str:
    counts = statement_verdicts(claims).value_counts()
    parts = [
        f"{counts[verdict]} `{verdict}`" for verdict in [*VERDICTS, "missing"] if verdict in counts
    ]
    return f"Of the paper's {len(STATEMENTS)} statements: {', '.join(parts)}."


def generated_pages(root: Path) -> dict[Path, str]:
    """Return the text that each generated page should have."""
    claims = read_claims(root / "data" / "results" / "claims.csv")
    return {
        root / "docs" / "claims.md": _claims_page(claims),
        root / "figures" / "README.md": _gallery_page(root),
    }


def _claims_page(claims: pd.DataFrame) -> str:
    lines = [
        "# What was verified",
        "",
        "`make reproduce` writes this page from [the ledger](../data/results/claims.csv).",
        "",
        verdict_summary(claims),
        "",
        "A claim is a bound with explicit constants, the worst measurement against it, and a",
        "control: a broken variant on which the same check fails. An experiment supports a theorem",
        "over the range stated and does not prove it. Corrections are shown in the",
        "[errata](../notebooks/23_errata.ipynb).",
        "",
        "| Statement | Subject | Verdict | Module | Notebook | Figure |",
        "|---|---|---|---|---|---|",
    ]
    for statement, verdict in statement_verdicts(claims).items():
        rows = claims[claims.statement == statement]
        anchor = str(statement).replace(".", "").lower()
        cells = [
            f"[{statement}](#statement-{anchor})",
            STATEMENTS[str(statement)],
            verdict,
            _links(rows.module, "../lib/lowloss/{}"),
            _links(rows.notebook, "../notebooks/{}.ipynb"),
            _links(rows.figure, "../figures/{}.png"),
        ]
        lines.append(f"| {' | '.join(cells)} |")
    lines += ["", "## The measurements"]
    for statement, rows in claims.groupby("statement", sort=False):
        lines += ["", f"### Statement {statement}", ""]
        lines += [_measurement(row) for _, row in rows.iterrows()]
    return "\n".join(lines) + "\n"


def _links(names: pd.Series, pattern: str) -> str:
    return ", ".join(f"[{name}]({pattern.format(name)})" for name in names.unique() if name)


def _measurement(claim: pd.Series) -> str:
    text = claim.str.replace(r"([*_|<])", r"\\\1", regex=True)
    if claim.verdict == "not run":
        return f"- Not run: {text.promise}\n  - Reason: {text.note}"
    parts = [
        f"- Promise: {text.promise}",
        f"Worst of {claim.trials} trials: `{claim.worst} {claim.relation} {claim.bound}`",
        f"Range: {text.scope}",
        f"Control: {text.control} ({claim.control_worst} against {claim.control_bound})",
        *[f"Correction: {text.note}"] * bool(claim.note),
    ]
    return "\n  - ".join(parts)


def _gallery_page(root: Path) -> str:
    notebooks = {
        path.stem: path.read_text(encoding="utf-8")
        for path in sorted((root / "notebooks").glob("*.ipynb"))
    }
    lines = [
        "# Figures",
        "",
        "The notebooks write these figures, and `make figures` redraws them and this page from the",
        "tables in [data/results](../data/results).",
    ]
    homes = {name: _publisher(name, notebooks) for name in figure_names()}
    for name in sorted(homes, key=homes.__getitem__):
        lines += [
            "",
            f"## {name}",
            "",
            f"![{name}]({name}.png)",
            "",
            figure_module(name).CAPTION,
            "",
            f"[PDF]({name}.pdf), [table](../data/results/{name}.csv), "
            f"[notebook](../notebooks/{homes[name]}.ipynb)",
        ]
    return "\n".join(lines) + "\n"


def _publisher(figure: str, notebooks: dict[str, str]) -> str:
    """Return the notebook that publishes ``figure``, looking in the notebooks' JSON text."""
    call = re.compile(rf'publish\((\\n",\s*"\s*)?\\"{figure}\\"')
    for name, text in notebooks.items():
        if call.search(text):
            return name
    raise LookupError(f"no notebook publishes the figure {figure!r}")
