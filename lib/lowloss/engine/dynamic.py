"""Keep a certified matching while the graph changes."""

import copy
import math
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.core.checks import Weight, check_eps
from lowloss.core.matching import Matching
from lowloss.engine import results, saving, storage
from lowloss.engine.kernels.state import ABSENT
from lowloss.engine.labels import OWN_KEY, Labels
from lowloss.engine.solver import Solver
from lowloss.engine.weights import INTEGER_LIMIT, check_graph, checked_batch, checked_weight
from lowloss.formats import as_graph


class DynamicMatching:
    """A matching that keeps ``weight >= (1 - eps) * upper_bound`` through every update.

    `upper_bound` is proven, by duals, to be at least the maximum weight of any matching. This is
    a practical primal-dual method, not the paper's reduction: it has no bound on update time.

    Vertices are any hashable labels except None and NaN, and exist while they have an edge. An
    update that raises an error changes nothing. After Ctrl-C, some first part of the updates has
    been made, and the guarantee holds for that graph. Matchers can be copied and pickled.

    Parameters
    ----------
    graph : optional
        The graph to start from, which is not changed. See `max_weight_matching` for this and for
        ``eps``, ``weight`` and ``combine``. The last two apply to ``graph`` only.

    Examples
    --------
    >>> matcher = DynamicMatching([("a", "b", 3), ("b", "c", 5)])
    >>> matcher.mate("b"), matcher.weight
    ('c', 5)
    >>> matcher.insert("c", "d", 3)
    >>> matcher.mate("b"), matcher.weight, matcher.upper_bound
    ('a', 6, 6)
    """

    def __init__(
        self,
        graph: Any = None,
        eps: float = 0.01,
        weight: Hashable | None = "weight",
        *,
        combine: str = "max",
    ) -> None:
        self._eps = check_eps(eps, allow_zero=True)
        edges = as_graph(() if graph is None else graph, weight, combine)
        self._integral = check_graph(edges)
        self._labels = Labels()
        keys = self._labels.add_all(edges.labels)
        self._solver = Solver(storage.loaded(edges.n, edges.u, edges.v, edges.w, self._eps, keys))
        self._solver.settle()

    @property
    def eps(self) -> float:
        """The share of the optimum that may be given up."""
        return self._eps

    @property
    def weight(self) -> Weight:
        """The weight of the matching, in O(1); an int until an edge gets a float weight."""
        return results.weight(self._solver.settle(), self._integral)

    @property
    def upper_bound(self) -> Weight:
        """A weight that no matching of the present graph exceeds, in O(1)."""
        return results.upper_bound(self._solver.settle(), self._integral)

    def mate(self, u: Hashable) -> Hashable | None:
        """Return the vertex matched with ``u``, in O(1), or None if ``u`` is free or unknown."""
        key = self._labels.find(u)
        mate = self._solver.mate_key(key)
        return None if mate == key else self._labels.label(mate)

    def matching(self) -> Matching:
        """Return the matching and its certificate, as a snapshot that later updates leave alone."""
        state = self._solver.settle()
        vertices = self._vertices()
        labels = list(map(self._labels.label, state.nodes["key"][vertices].tolist()))
        return results.matching(state, vertices, labels, self._integral)

    def insert(self, u: Hashable, v: Hashable, w: Weight = 1) -> None:
        """Add the edge (u, v) or set its weight. A weight <= 0 removes it; a loop is ignored."""
        if type(w) is int:
            w = w if 0 < w <= INTEGER_LIMIT else checked_weight(u, v, w)
        elif not (type(w) is float and 0 < w < math.inf):
            w = checked_weight(u, v, w)
        # Small integers are their own keys; sparing them the calls saves a third of the time.
        if type(u) is int and type(v) is int and abs(u) < OWN_KEY and abs(v) < OWN_KEY:
            first, second = u, v
        else:
            labels = self._tidy_labels()
            first, second = labels.add(u), labels.add(v)
        if type(w) is float and w > 0 and first != second:
            self._integral = False
        self._solver.set_weight(first, second, w)

    def delete(self, u: Hashable, v: Hashable) -> None:
        """Remove the edge (u, v), or raise KeyError if there is none."""
        if type(u) is int and type(v) is int and abs(u) < OWN_KEY and abs(v) < OWN_KEY:
            first, second = u, v
        else:
            first, second = self._labels.find(u), self._labels.find(v)
        if self._solver.set_weight(first, second, 0.0) == ABSENT:
            raise KeyError(f"there is no edge ({u!r}, {v!r})")

    def remove_vertex(self, u: Hashable) -> None:
        """Remove every edge at ``u``, if it has any."""
        self._solver.clear_vertex(self._labels.find(u))

    def apply(self, us: Iterable[Hashable], vs: Iterable[Hashable], ws: Iterable[Weight]) -> None:
        """Do ``insert(u, v, w)`` for each row in order, so a weight of 0 deletes, but much faster.

        Integer NumPy arrays are the fastest labels. One bad row refuses the whole batch.
        """
        first, second, given = _column(us, "us"), _column(vs, "vs"), _column(ws, "ws")
        if not len(first) == len(second) == len(given):
            raise ValueError(
                f"us, vs and ws must be equally long, not {len(first)}, {len(second)} "
                f"and {len(given)}"
            )
        weights = checked_batch(first, second, given)
        labels = self._tidy_labels()
        u_keys, v_keys = labels.add_all(first), labels.add_all(second)
        if self._integral and weights.dtype.kind == "f":
            self._integral = not ((weights > 0) & (u_keys != v_keys)).any()
        self._solver.run(u_keys, v_keys, weights)

    def __copy__(self) -> "DynamicMatching":
        """Return an independent matcher; only the label objects are shared."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), _solver=copy.copy(self._solver), _labels=self._live_labels())
        return twin

    def __getstate__(self) -> dict[str, Any]:
        return saving.save(self._solver, self._labels, self._vertices(), self._eps, self._integral)

    def __setstate__(self, saved: dict[str, Any]) -> None:
        self._solver, self._labels = saving.restore(saved)
        self._eps, self._integral = saved["eps"], saved["integral"]

    def __repr__(self) -> str:
        head = self._solver.settle().head
        return (
            f"<DynamicMatching: {head['vertices']} vertices, {head['edges']} edges, "
            f"weight {self.weight}, upper bound {self.upper_bound}, eps {self._eps:g}>"
        )

    def _vertices(self) -> NDArray[np.int64]:
        state = self._solver.settle()
        return np.flatnonzero(state.nodes["degree"][: state.head["nodes_used"]])

    def _live_labels(self) -> Labels:
        state = self._solver.settle()
        keys = state.nodes["key"][self._vertices()]
        return self._labels.keeping(keys, int(state.head["nodes_used"]))

    def _tidy_labels(self) -> Labels:
        if self._labels.crowded:
            self._labels = self._live_labels()
        return self._labels


def _column(values: Any, name: str) -> Any:
    """Return a one-dimensional array of numbers as it is, and anything else as a list."""
    if not isinstance(values, Iterable) or isinstance(values, str | bytes):
        raise TypeError(f"{name} must have one entry per update, not be {values!r}")
    if len(shape := getattr(values, "shape", (0,))) != 1:
        raise ValueError(f"{name} must be one-dimensional, not of shape {shape}")
    dtype = getattr(values, "dtype", None)
    if isinstance(dtype, np.dtype) and dtype.kind in "biuf":
        return np.asarray(values)
    return values.tolist() if hasattr(values, "tolist") else list(values)
