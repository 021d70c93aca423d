"""What a hunt returns: an input, the matcher's answer to it, and the optimum."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from IPython.display import Image

    from lowloss.experiments.drawing import Sketch

Edge = tuple[int, int, int]
"""(u, v, w). As an update it sets the weight of the pair, and a weight of 0 deletes it."""
Graph = list[Edge]


@dataclass(frozen=True, repr=False)
class Find:
    """The worst input that a hunt met, shrunk. A notebook shows it as text and as a picture.

    Attributes
    ----------
    edges : list of (u, v, w)
        The graph on which the matcher gave ``answer``.
    answer, best : list of (u, v, w)
        The matcher's matching, and a heaviest one.
    error : str or None
        What the matcher raised, or why its answer is no matching. The ratio is then 0.
    start, updates : lists of (u, v, w)
        The stream that led to ``edges``. A weight of 0 deletes. `hunt` makes no updates.
    lowest : float
        The lowest ratio of the hunt. Shrinking may give up half of that loss for a smaller graph,
        but a counterexample stays one.
    tried, broken_at : int, and int or None
        How many answers the search checked in all, and up to its first counterexample.
    """

    edges: Graph
    answer: Graph
    best: Graph
    eps: Fraction
    error: str | None = None
    start: Graph = field(default_factory=list)
    updates: list[Edge] = field(default_factory=list)
    lowest: float = 1.0
    tried: int = 0
    broken_at: int | None = None

    @cached_property
    def loss(self) -> Fraction:
        """The share of the optimum that the answer lacks, exactly."""
        if self.error or not self.best:
            return Fraction(bool(self.error))
        return 1 - Fraction(_weight(self.answer), _weight(self.best))

    @property
    def ratio(self) -> float:
        """The weight of the answer over the optimum."""
        return float(1 - self.loss)

    @property
    def broken(self) -> bool:
        """Whether this is a counterexample: an error, or a ratio below 1 - eps."""
        return self.loss > self.eps

    def sketches(self) -> "list[Sketch]":
        """Return panels for `lowloss.experiments.drawing.sketch`: the answer, then the optimum."""
        from lowloss.experiments.drawing import Sketch
        from lowloss.experiments.hunting.pictures import positions

        at = positions([*self.start, *self.updates, *self.edges])
        said = "no matching" if self.error else f"weight {_weight(self.answer)}"
        panels = [
            Sketch(f"its answer: {said}", at, self.edges, wrong=self.answer),
            Sketch(f"the optimum: weight {_weight(self.best)}", at, self.edges, matched=self.best),
        ]
        if self.updates:
            panels.insert(
                0, Sketch(f"before {_count(len(self.updates), 'update')}", at, self.start)
            )
        return panels

    def draw(self) -> "Image":
        """Return a picture for a notebook. Its ``data`` are the bytes of a PNG file."""
        from lowloss.experiments.hunting.pictures import picture

        return picture(self.sketches())

    def __repr__(self) -> str:
        bound = f"1 - eps = {float(1 - self.eps):g}"
        if self.error:
            verdict = f"Counterexample: {self.error}"
        elif self.broken:
            verdict = f"Counterexample: ratio {self.ratio:.4g}, below {bound}"
        else:
            tried = _count(self.tried, "answer")
            verdict = f"No counterexample in {tried}: lowest ratio {self.ratio:.4g}, with {bound}"
        lines = [verdict]
        if self.updates:
            lines += f"  start:   {self.start}", f"  updates: {self.updates}"
        if self.loss:
            lines.append(f"  edges:   {self.edges}")
        if self.loss and not self.error:
            for name, edges in (("answer: ", self.answer), ("optimum:", self.best)):
                lines.append(f"  {name} {[edge[:2] for edge in edges]}, weight {_weight(edges)}")
        return "\n".join(lines)

    def _ipython_display_(self) -> None:
        from IPython.display import display

        print(self)
        if self.loss and (self.start or self.updates):
            display(self.draw())


def pair_of(edge: Edge) -> tuple[int, int]:
    u, v, _ = edge
    return (u, v) if u < v else (v, u)


def ends_of(edges: Graph) -> list[int]:
    return sorted({end for edge in edges for end in edge[:2]})


def updated(edges: Graph, updates: list[Edge]) -> Graph:
    """Return the graph after the updates. An edge that is set again keeps its place."""
    present = {pair_of(edge): edge for edge in edges}
    for update in updates:
        if update[2]:
            present[pair_of(update)] = update
        else:
            present.pop(pair_of(update), None)
    return list(present.values())


def _weight(edges: Graph) -> int:
    return sum(weight for _, _, weight in edges)


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
