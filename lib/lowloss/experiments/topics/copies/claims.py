"""The stored streams of copies, as the controls of every end-to-end claim on accuracy."""

import pandas as pd

from lowloss.experiments.harness.gallery import stored
from lowloss.experiments.harness.ledger import Control, Ledger
from lowloss.experiments.harness.long_runs import run_again
from lowloss.experiments.topics.copies.long_runs import CHECK_SIZE, CHECKS
from lowloss.experiments.topics.copies.trials import copies_trial


def checked_copies(*matchers: str) -> pd.DataFrame:
    """Return these matchers' stored runs at full size, having run a small one of each again."""
    table = stored("copies")
    run_again(copies_trial, [job for job in CHECKS if job["matcher"] in matchers], table)
    return table[table.matcher.isin(matchers) & (table.n > CHECK_SIZE)]


def copies_summary(runs: pd.DataFrame) -> pd.DataFrame:
    """Sum up each matcher's streams. The best rival is the one that fails by least."""
    groups = runs.groupby("matcher", sort=False)
    rows = {
        "most vertices": groups.n.max(),
        "streams, one for each rival": groups.size(),
        "updates in all": groups.updates.sum(),
        "updates that brought a new edge": groups.refreshes.sum(),
        "answers ignored": groups.ignored.sum(),
        "eps": groups.eps.max(),
        "our worst ratio": groups.ratio.min().round(3),
        "the best rival's": groups.rival_ratio.max().round(3),
    }
    table = pd.DataFrame({name: row for name, row in rows.items() if row.any()})
    return table.astype(str).T.rename_axis(columns=None)


def claim_copies(ledger: Ledger, statements: list[str], runs: pd.DataFrame, module: str) -> None:
    """Claim that ours keeps its bound on every stream, where each rival breaks it on its own."""
    kept = "loses at most eps W n" if "additive" in {*runs.matcher} else "keeps 1 - eps"
    for statement in statements:
        ledger.claim(
            statement,
            "accuracy",
            f"the matching {kept} on many copies of each rival's counterexample",
            runs.ratio,
            at_least=runs.bound,
            # A rival's best row, so that it has to fail in each direction of a one-way claim.
            control=[
                Control(str(rival), own.rival_ratio.max(), own.bound.min())
                for rival, own in runs.groupby("rival", sort=False)
            ],
            scope="; ".join(_scope(own) for _, own in runs.groupby("matcher", sort=False)),
            module=module,
            figure="copies",
            runs=len(runs),
            reseeded=False,
        )


def _scope(runs: pd.DataFrame) -> str:
    scope = (
        f"{runs.matcher.iloc[0]} matcher, eps = {runs.eps.max()}, practical constants: "
        f"{runs.copies.min()} to {runs.copies.max()} disjoint copies, n up to {runs.n.max()}"
    )
    if runs.n.max() < 1000:
        scope += " (all that the time of a study allows it)"
    if runs.updates.any():
        scope += (
            f", {runs.updates.sum()} updates, of which {runs.refreshes.sum()} brought a new edge"
        )
    if active := (runs.ignored > 0).sum():
        return f"{scope}, and thresholds at work on {active} of {len(runs)} streams"
    return f"{scope}, and no threshold at work"
