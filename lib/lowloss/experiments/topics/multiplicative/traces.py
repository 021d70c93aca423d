"""Drawings and tables of what a live `Sparsified` or `WeightClasses` holds."""

from collections.abc import Iterator, Mapping
from typing import Any, cast

import pandas as pd
from IPython.display import Image
from matplotlib import colormaps
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from lowloss.core.dynamic import DynamicMatcher, total_weight
from lowloss.core.graph import Edge, WeightedEdge, WeightedGraph, undirected
from lowloss.experiments.drawing.sketches import Positions, Sketch, sketch
from lowloss.experiments.drawing.style import CONTEXT, PAPER, panels, styled
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.rivals.inner_matchers import Wasteful
from lowloss.paper.buckets import Uncontracted
from lowloss.paper.sparsification import Contraction, Sparsified, hashings
from lowloss.paper.weight_classes import WeightClasses

_BAR: dict[str, Any] = {"linewidth": 9, "solid_capstyle": "butt"}


def bucket_frames(
    matcher: Sparsified, edges: list[WeightedEdge], at: Positions
) -> Iterator[tuple[Image, str]]:
    """Yield, for each hashing, the graph coloured by bucket beside its contraction."""
    for number, contraction in enumerate(matcher.contractions, start=1):
        used = sorted({contraction.bucket[vertex] for vertex in at})
        letter = {bucket: chr(ord("A") + i) for i, bucket in enumerate(used)}
        fill = {bucket: to_hex(colormaps["Set3"](i % 12)) for i, bucket in enumerate(used)}
        # A bucket is drawn where its first vertex is.
        merged = {letter[contraction.bucket[vertex]]: at[vertex] for vertex in reversed(list(at))}
        parallel: dict[Edge, list[str]] = {}
        for u, v, weight in edges:
            if image := contraction.image(u, v, weight):
                parallel.setdefault(image[:2], []).append(str(weight))
        matched = contraction.matched()
        name = {vertex: letter[contraction.bucket[vertex]] for vertex in at}
        original = Sketch(
            "the graph, and each vertex's bucket",
            at,
            edges,
            matched,
            faint=[edge for edge in edges if not contraction.image(*edge)],
            colours={vertex: fill[contraction.bucket[vertex]] for vertex in at},
            notes=name,
        )
        contracted = Sketch(
            "what the inner matcher sees",
            merged,
            [(letter[a], letter[b], ", ".join(weights)) for (a, b), weights in parallel.items()],
            [(name[u], name[v]) for u, v, _ in matched],
            colours={letter[bucket]: fill[bucket] for bucket in used},
        )
        caption = f"Hashing {number}: its matching weighs {total_weight(matched)}."
        yield sketch(original, contracted, height=3.0), caption


def unoffered(matcher: WeightClasses, edges: list[WeightedEdge]) -> list[WeightedEdge]:
    """Return the edges that no class offers."""
    union = {edge for inner in matcher.classes.values() for edge in inner.matched()}
    return [(u, v, weight) for u, v, weight in edges if (*undirected(u, v), weight) not in union]


def class_frames(
    matcher: WeightClasses, edges: list[WeightedEdge], at: Positions
) -> Iterator[tuple[Image, str]]:
    """Yield each class with the matching that it offers, and then the union with the answer."""
    for number, inner in sorted(matcher.classes.items()):
        outside = [edge for edge in edges if number not in matcher.classes_of(edge[2])]
        offered, (low, high) = inner.matched(), matcher.limits(number)
        yield (
            sketch(Sketch("", at, edges, offered, faint=outside), height=2.2),
            f"Class {number} holds the weights from {low:,.1f} to {high:,.1f}, and offers "
            f"{sorted((w for *_, w in offered), reverse=True)}.",
        )
    left_out = unoffered(matcher, edges)
    yield (
        sketch(Sketch("", at, edges, matcher.matched(), faint=left_out), height=2.2),
        f"The union has {len(edges) - len(left_out)} of the {len(edges)} edges. The answer, a "
        f"matching of it, weighs {total_weight(matcher.matched())}.",
    )


def class_chart(matcher: WeightClasses, edges: list[WeightedEdge]) -> Figure:
    """Draw each class as a bar over its weights, with its edges as dots."""
    with styled():
        figure, (ax,) = panels(height=1.0 + 0.22 * len(matcher.classes))
        for number, inner in matcher.classes.items():
            ax.plot(matcher.limits(number), [number] * 2, color=CONTEXT, alpha=0.25, **_BAR)
            own = [weight for *_, weight in edges if number in matcher.classes_of(weight)]
            offered = [weight for *_, weight in inner.matched()]
            ax.plot(own, [number] * len(own), "o", color=PAPER, markerfacecolor="white")
            ax.plot(offered, [number] * len(offered), "o", color=PAPER)
        ax.set(xscale="log", xlabel="weight", ylabel="class", yticks=sorted(matcher.classes))
        ax.invert_yaxis()
        labels = ["a class", "an edge in it", "an edge that it offers"]
        ax.legend(ax.lines[:3], labels, loc="upper left")
    return figure


def layer_table(matcher: DynamicMatcher) -> pd.DataFrame:
    """Describe each class of a matcher that `multiplicative` built."""
    outer, rows = cast(WeightClasses, matcher), {}
    for number, inner in sorted(cast(dict[int, Sparsified], outer.classes).items()):
        rows[number] = {
            "weights": "{:.3g} to {:.3g}".format(*outer.limits(number)),
            "edges": len(inner.estimate.edges()),
            "estimate of mu": len(inner.estimate),
            "buckets": inner.buckets,
            "hashings": sum(not isinstance(each, Uncontracted) for each in inner.contractions),
            "offers": total_weight(inner.matched()),
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("class")


def hashing_table(graph: WeightedGraph, count: int, seed: int) -> pd.DataFrame:
    """Hash a graph into ever more buckets, worth it or not, and solve each contraction exactly."""
    edges, rows = list(graph.edges()), {}
    best = optimum(edges)
    for buckets in (2**power for power in range(2, graph.n.bit_length() + 3)):
        partitions = hashings(graph.n, buckets, count, seed).tolist()
        contractions = [
            Contraction(row, buckets, edges, graph.max_weight, Wasteful) for row in partitions
        ]
        kept = [total_weight(each.matched()) / best if best else 1 for each in contractions]
        rows[buckets] = {"worst hashing": min(kept), "best hashing": max(kept)}
    return pd.DataFrame(rows).rename_axis(columns="buckets")


def waste_table(runs: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Say how much the inner matchers wasted in each of some trials, over all of its seeds."""
    rows = {}
    for name, updates in runs.items():
        total = updates.groupby("seed").tail(1).sum(numeric_only=True)  # the counts are cumulative
        rows[name] = {
            "solves": int(total.solves),
            "with waste": int(total.wasteful_solves),
            "error used": round(total.withheld / total.allowed, 2),
            "least ratio": round(updates.ratio.min(), 3),
        }
    return pd.DataFrame.from_dict(rows, orient="index")
