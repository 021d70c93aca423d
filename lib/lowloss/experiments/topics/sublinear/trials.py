"""The matchers of 1.2 to 1.5 and their ablations, against adversaries that read the output."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd

from lowloss.cited.larsen_williams import LarsenWilliams
from lowloss.cited.probing import ProbingOracle
from lowloss.cited.ruzsa_szemeredi import CachingOracle
from lowloss.core.dynamic import DynamicMatcher, MatcherFactory
from lowloss.core.graph import Edge, WeightedGraph, undirected
from lowloss.experiments.harness.gallery import stored
from lowloss.experiments.harness.ledger import Ledger
from lowloss.experiments.harness.sweeps import Row
from lowloss.experiments.instances.adversaries import Adversary, play
from lowloss.experiments.instances.bridged import rewired_stream
from lowloss.experiments.instances.families import Rng, numbered_graph
from lowloss.experiments.instances.streams import Update
from lowloss.experiments.rivals.ablations import REAL, VARIANTS, ablated, ablation_controls
from lowloss.experiments.topics.sublinear.boosting import (
    Boosted,
    OracleFactory,
    Unweighted,
    Weighted,
    framework_parameters,
)
from lowloss.paper.multiplicative import multiplicative
from lowloss.paper.omv.matching import search_parameters
from lowloss.paper.reduction import class_matcher, default_parameters

READS = ["probes", "unseen", "listed", "fruitless"]
_HOW = {
    "unweighted": "the search on this oracle",
    "weighted": "the framework on this oracle",
    "as mcm": "the whole reduction over the unweighted matcher",
}


def triangle_stream(n: int, rng: Rng) -> tuple[WeightedGraph, Adversary]:
    """Return n / 3 unweighted triangles, and endless waves of updates that bridge them in pairs.

    A bridge raises the pair's largest matching from two edges to three. It joins two vertices that
    the output has matched, so greedy cannot take it, and the augmenting path has to go the right
    way round both triangles. When all are bridged, the bridges are deleted again.
    """
    triangles = rng.permutation(n).reshape(-1, 3)
    edges = [(u, v, 1) for triangle in triangles.tolist() for u, v in combinations(triangle, 2)]
    seed = int(rng.integers(2**63))

    def updates(matcher: DynamicMatcher) -> Iterator[Update]:
        own = np.random.default_rng(seed)
        while True:
            bridges = []
            for pair in own.permutation(triangles).reshape(-1, 2, 3).tolist():
                free = set(range(n)).difference(*(edge[:2] for edge in matcher.matched()))
                bridges.append(undirected(*(min({*each} - free or each) for each in pair)))
                yield *bridges[-1], 1
            yield from ((u, v, 0) for u, v in bridges)

    return numbered_graph(n, edges), updates


def boosted_trial(
    oracle: str, kind: str, seed: int, n: int, eps: float, variant: str = REAL
) -> Row:
    """Play n / 2 updates on at most n vertices. Return the least ratio, and the oracles' reads.

    ``oracle`` is "Larsen-Williams" or "ORS", and ``kind`` is "unweighted", "weighted" or "as mcm".
    """
    rng, built = np.random.default_rng(seed), list[ProbingOracle]()
    if kind == "unweighted":
        graph, stream = triangle_stream(n - n % 6, rng)
    else:
        graph, stream = rewired_stream(n - n % 8, rng)

    def build(side: int, first: list[Edge], rng: Rng) -> ProbingOracle:
        # The framework asks about n of the extension's vertices, so Z is set to match.
        limit = 64 * (side // graph.n) ** 2 if kind == "weighted" else 64
        if oracle == "ORS":
            built.append(CachingOracle(side, first, rng))
        else:
            built.append(LarsenWilliams(side, first, rng, limit))
        return built[-1]

    factory = _matcher(kind, variant, eps, build, rng)
    matcher = factory(graph.n, list(graph.edges()), graph.max_weight)
    ratios = [row["ratio"] for row in play(matcher, graph, stream, n // 2)]
    reads = {key: sum(each.cost[key] for each in built) for key in READS}
    return {"variant": variant, "updates": len(ratios) - 1, "ratio": min(ratios), **reads}


def _matcher(
    kind: str, variant: str, eps: float, oracle: OracleFactory, rng: Rng
) -> MatcherFactory:
    if kind == "as mcm":
        parameters, box = default_parameters(eps), partial(Boosted, oracle=oracle, rng=rng)
        layers = partial(multiplicative, parameters=parameters, rng=rng)
        return ablated(variant, parameters, lambda p: class_matcher(p, rng, box), layers)
    matcher, parameters = {
        "unweighted": (Unweighted, search_parameters(eps)),
        "weighted": (Weighted, framework_parameters(eps)),
    }[kind]
    return ablated(
        variant, parameters, lambda p: partial(matcher, parameters=p, oracle=oracle, rng=rng)
    )


def three_kinds(oracle: str, seed: int, runs: list[tuple[str, int, float]]) -> pd.DataFrame:
    """Play each (kind, n, eps) of ``runs``, whole and with each ablation that applies to it.

    The ablations of "as mcm" are slow, and are left to the long run.
    """
    return pd.DataFrame(
        {"kind": kind, "n": n, "eps": eps, **boosted_trial(oracle, kind, seed, n, eps, variant)}
        for kind, n, eps in runs
        for variant in ([REAL] if kind == "as mcm" else VARIANTS)
        if (kind, variant) != ("unweighted", "ignores weights")
    )


def larger_runs(oracle: str) -> pd.DataFrame:
    """Return the rows that the study stored, having checked that its first job still gives one."""
    runs = stored("boosted").query("oracle == @oracle")
    first = runs.iloc[0]
    again = boosted_trial(**first[["oracle", "kind", "seed", "n", "eps"]].to_dict())
    if any(again[key] != first[key] for key in READS):
        raise AssertionError("boosted.csv is stale: run make study ONLY=boosted")
    return runs


def claim_accuracy(
    ledger: Ledger, unweighted: str, weighted: str, runs: pd.DataFrame, module: str, figure: str
) -> None:
    """Record the ratios of `three_kinds` under the numbers of the two statements."""
    for is_weighted, rows in runs.groupby(runs.kind != "unweighted"):
        real = rows[rows.variant == REAL]
        best = "heaviest" if is_weighted else "largest"
        ledger.claim(
            weighted if is_weighted else unweighted,
            "accuracy",
            f"on this oracle, the matching has 1 - eps of the {best} after every update",
            real.ratio,
            at_least=1 - real.eps,
            control=[each for each in ablation_controls(rows) if np.size(each.measured)],
            scope="a reconstruction, on adaptive streams of general graphs: "
            + "; ".join(
                f"{_HOW[run.kind]}, at n = {run.n} and eps = {run.eps:g}, for {run.updates} updates"
                for run in real.itertuples()
            ),
            module=module,
            figure=figure,
            runs=len(real),
        )


def run_table(runs: pd.DataFrame) -> pd.DataFrame:
    """Give each run of the whole algorithm a line, with its reads and the best of its ablations."""
    keys, whole = ["kind", "n", "eps"], runs.variant == REAL
    table = runs[whole].set_index(keys)[["ratio", *READS]].round(3)
    best = runs[~whole].groupby(keys).ratio.max().map("{:.3f}".format)
    table.insert(1, "best ablation", best.reindex(table.index, fill_value="not run"))
    return table.loc[:, table.any()]


def summary(runs: pd.DataFrame) -> pd.DataFrame:
    """Give the least ratio of each run, with a column for each kind and a row for each variant."""
    table = runs.pivot_table("ratio", "variant", ["kind", "n", "eps"], sort=False)
    table.loc["promised"] = 1 - table.columns.get_level_values("eps")
    order = [name for name in ("promised", *VARIANTS) if name in table.index]
    table = table.loc[order].rename(index={REAL: "the whole algorithm"})
    return table.map("{:.3f}".format, na_action="ignore").fillna("")


def oracle_reads(runs: pd.DataFrame) -> pd.DataFrame:
    """Give what the oracle read in each run of the whole algorithm, its first matching included."""
    reads = runs[runs.variant == REAL].set_index(["kind", "n"])[["updates", *READS]]
    return reads.loc[:, reads.any()]
