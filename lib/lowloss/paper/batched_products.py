"""Lemma 6.7 made fast, with its work counted. Read `lowloss.paper.product_oracle` first.

`ProductOracle` keeps the promise of the dense oracle there, and differs from it in four ways.

- The graphs are sparse, and only the first is kept, with the entries in which the others differ.
- A `Batch` multiplies just the rows and columns that some query still needs.
- The D products of a deal are one call of BLAS. A column is named by its *place* in its group,
  which keeps the sums small enough to be exact in floats.
- One more product before each deal finds the rows that have a free neighbour at all, so that the
  deals stop as soon as there is none.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, count
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array, vstack

from lowloss.core.products import exact_product
from lowloss.paper.isolation import Indices, check_groups, random_pairs, sweep_limit
from lowloss.paper.oracles import Answer, InducedQuery, greedy_matching

__all__ = ["Batch", "ProductCost", "ProductOracle", "Triples", "check_graphs", "check_queries"]

Triples = tuple[Indices, Indices, Indices]
"""Query, row and column of some entries."""
_CHUNK = 1024


@dataclass
class ProductCost:
    """Counted work. ``shapes`` counts the products of an r x s by an s x t matrix.

    A *sample* reads one entry. A *correction* handles one edge in which a graph differs from the
    first. ``sweeps`` counts the deals of the columns into groups, and ``batches`` the calls.
    """

    batches: int = 0
    queries: int = 0
    sweeps: int = 0
    samples: int = 0
    corrections: int = 0
    shapes: Counter[tuple[int, int, int]] = field(default_factory=Counter)
    edges_by_sampling: int = 0
    edges_by_products: int = 0

    def multiplications(self, omega: float = 3) -> float:
        """Return the products' cost if cut into squares, of which one of side b costs b^omega."""
        return math.fsum(
            times * r * s * t / min(r, s, t) ** (3 - omega)
            for (r, s, t), times in self.shapes.items()
        )


class ProductOracle:
    """A (1/2, 0)-oracle on each of ``graphs``: square 0/1 matrices, with the left side as rows.

    They may be dense or sparse. ``groups`` is D. Only the first graph is kept, and how the
    others differ from it.

    >>> graphs = np.array([[1, 0], [0, 0]]), np.array([[0, 1], [0, 0]])
    >>> oracle = ProductOracle(graphs, groups=2, rng=np.random.default_rng(0))
    >>> oracle({0: InducedQuery([0], [0, 1]), 1: InducedQuery([0], [0, 1])})
    {0: [(0, 0)], 1: [(0, 1)]}
    """

    def __init__(
        self,
        graphs: Iterable[csr_array | ArrayLike],
        groups: int,
        rng: np.random.Generator,
        cost: ProductCost | None = None,
    ) -> None:
        self._groups, self._rng, self.cost = check_groups(groups), rng, cost or ProductCost()
        matrices = check_graphs(graphs)
        first = next(matrices)
        self._first, self._side = first, first.shape[0]
        differences = [first - first, *(matrix - first for matrix in matrices)]
        self._count = len(differences)
        self._differences = vstack(differences, format="csr")

    def __call__(self, queries: Mapping[int, InducedQuery]) -> dict[int, Answer]:
        """Answer one query on each of some graphs, given by their positions."""
        check_queries(queries, self._count, self._side)
        self.cost.batches += 1
        self.cost.queries += len(queries)
        batch = Batch(self._first, self._differences, queries, self.cost)
        for deal in count():
            # Sampling is repeated only in the unlikely event that it left a row too many edges.
            if deal % sweep_limit(self._side) == 0:
                self.cost.edges_by_sampling += batch.match(self.sample(batch))
            if not batch.drop_lonely_rows():
                break
            self.cost.sweeps += 1
            self.cost.edges_by_products += batch.match(batch.isolate(self._groups, self._rng))
        return dict(zip(queries, batch.answers, strict=True))

    def sample(self, batch: "Batch") -> Triples:
        """The lemma's first step: return a matching along random pairs, for each query."""
        return batch.sample(self._side, self._groups, self._rng)


class Batch:
    """The queries of one call, on the block of the first graph that their vertices span.

    ``_rows[q]`` and ``_columns[q]`` mark the vertices of that block which query q may still match.
    """

    def __init__(
        self,
        first: csr_array,
        differences: csr_array,
        queries: Mapping[int, InducedQuery],
        cost: ProductCost,
    ) -> None:
        self.answers: list[Answer] = [[] for _ in queries]
        self._cost, side = cost, first.shape[0]
        self._left, self._rows = _span([query.left for query in queries.values()])
        self._right, self._columns = _span([query.right for query in queries.values()])
        place = np.full(side, -1)
        place[self._right] = np.arange(len(self._right))
        self._block = np.zeros((len(self._left), len(self._right)), dtype=np.int8)
        row, column, _ = _entries(first, self._left, place)
        self._block[row[column >= 0], column[column >= 0]] = 1

        query, row = np.nonzero(self._rows)
        graph = np.fromiter(queries, dtype=np.int64)
        at, column, signs = _entries(differences, graph[query] * side + self._left[row], place)
        cost.corrections += len(at)
        at, column, self._signs = (part[column >= 0] for part in (at, column, signs))
        self._differing: Triples = query[at], row[at], column

    def sample(self, side: int, groups: int, rng: np.random.Generator) -> Triples:
        """Return, for each query, a greedy matching of the edges among random pairs."""
        query, *cells = self._differing  # sorted by query
        starts = np.searchsorted(query, np.arange(len(self._rows) + 1)).tolist()
        found: list[tuple[int, int, int]] = []
        for number, free in enumerate(zip(self._rows, self._columns, strict=True)):
            left, right = map(np.flatnonzero, free)
            rows, columns = random_pairs(left, right, side, groups, rng)
            self._cost.samples += len(rows)
            differing = tuple(ends[starts[number] : starts[number + 1]] for ends in cells)
            self._block[differing] ^= 1  # for a moment, the block is this query's own graph
            real = self._block[rows, columns] > 0
            self._block[differing] ^= 1
            found += [(number, *edge) for edge in _greedy(rows[real], columns[real])]
        query, row, column = np.array(found, dtype=np.int64).reshape(-1, 3).T
        return query, row, column

    def drop_lonely_rows(self) -> bool:
        """Forget the rows that have no free neighbour, and say whether any row is left."""
        queries, rows, columns = self._open()
        if not len(queries):
            return False
        degrees = np.zeros(self._rows.shape)
        asked = self._columns[np.ix_(queries, columns)].T
        product = self._multiply(self._block[np.ix_(rows, columns)][None], asked[None])
        degrees[np.ix_(queries, rows)] = product[0].T
        (query, row, _), signs = self._corrections()
        np.add.at(degrees, (query, row), signs)
        self._rows &= degrees > 0
        return bool(self._rows.any())

    def isolate(self, groups: int, rng: np.random.Generator) -> Triples:
        """Deal the columns into groups, and return each edge that is its row's only one there."""
        queries, rows, columns = self._open()
        groups = min(groups, len(columns))
        width = -(-len(columns) // groups)
        slot = np.zeros(len(self._right), dtype=np.int64)  # group * width + place
        slot[columns] = rng.permutation(groups * width)[: len(columns)]
        counts, places = self._count_and_name(queries, rows, columns, slot[columns], groups, width)

        (query, row, column), signs = self._corrections()
        group, place = np.divmod(slot[column], width)
        cells = group, np.searchsorted(rows, row), np.searchsorted(queries, query)
        np.add.at(counts, cells, signs)
        np.add.at(places, cells, signs * place)

        group, row, query = np.nonzero((counts == 1) & self._rows[np.ix_(queries, rows)].T)
        column_in = np.zeros(groups * width, dtype=np.int64)
        column_in[slot[columns]] = columns
        named = column_in[group * width + places[group, row, query]]
        return queries[query], rows[row], named

    def match(self, edges: Triples) -> int:
        """Take each edge whose ends are still free, and return how many that was."""
        taken = 0
        for query, row, column in zip(*(part.tolist() for part in edges), strict=True):
            if self._rows[query, row] and self._columns[query, column]:
                self._rows[query, row] = self._columns[query, column] = False
                self.answers[query].append((int(self._left[row]), int(self._right[column])))
                taken += 1
        return taken

    def _count_and_name(
        self,
        queries: Indices,
        rows: Indices,
        columns: Indices,
        slots: Indices,
        groups: int,
        width: int,
    ) -> list[NDArray[Any]]:
        """Return, by group, row and query, the first graph's neighbours and their summed places."""
        dealt = np.zeros((groups * width, len(rows)), dtype=np.int8)
        dealt[slots] = self._block[np.ix_(rows, columns)].T
        asked = np.zeros((groups, width, len(queries)), dtype=bool)
        asked.reshape(-1, len(queries))[slots] = self._columns[np.ix_(queries, columns)].T
        vectors = np.concatenate([asked, asked * np.arange(width)[:, None]], axis=2)
        product = self._multiply(dealt.reshape(groups, width, -1).transpose(0, 2, 1), vectors)
        return np.split(product, 2, axis=2)

    def _multiply(self, first: NDArray[Any], second: NDArray[Any]) -> NDArray[Any]:
        """Multiply two stacks of matrices, and count the work."""
        times, r, s = first.shape
        self._cost.shapes[r, s, second.shape[2]] += times
        return exact_product(first, second)

    def _open(self) -> Triples:
        """Return the queries that may still find an edge, and their rows and columns."""
        queries = np.flatnonzero(self._rows.any(axis=1) & self._columns.any(axis=1))
        rows, columns = (
            np.flatnonzero(free[queries].any(axis=0)) for free in (self._rows, self._columns)
        )
        return queries, rows, columns

    def _corrections(self) -> tuple[Triples, NDArray[np.int8]]:
        """Return the differing edges between free vertices: +1 if added, -1 if removed."""
        query, row, column = self._differing
        self._cost.corrections += len(query)
        live = self._rows[query, row] & self._columns[query, column]
        self._differing, self._signs = (query[live], row[live], column[live]), self._signs[live]
        return self._differing, self._signs


def check_graphs(graphs: Iterable[csr_array | ArrayLike]) -> Iterator[csr_array]:
    """Yield each graph as a sparse 0/1 matrix. There must be some, all square and of one size."""
    shape = None
    for matrix in map(csr_array, graphs):
        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
            raise ValueError(f"a graph must be a square matrix; this one has shape {matrix.shape}")
        if shape not in (None, matrix.shape):
            raise ValueError(f"the graphs differ in shape: {shape} and {matrix.shape}")
        shape = matrix.shape
        yield (matrix != 0).astype(np.int8)
    if shape is None:
        raise ValueError("the oracle needs at least one graph, as a square matrix")


def check_queries(queries: Mapping[int, InducedQuery], graphs: int, side: int) -> None:
    for number, query in queries.items():
        if not 0 <= number < graphs:
            raise IndexError(f"there is no graph {number!r}: there are {graphs} graphs")
        if any(len(ends) and not 0 <= min(ends) <= max(ends) < side for ends in query):
            raise IndexError(f"query {number} names a vertex outside 0..{side - 1}")


def _entries(matrix: csr_array, rows: Indices, place: Indices) -> tuple[NDArray[Any], ...]:
    """For each entry of some rows: its row's position, its column's ``place``, and its value.

    SciPy's own indexing takes several times as long on the small queries that are the rule.
    """
    starts, lengths = matrix.indptr[rows], matrix.indptr[rows + 1] - matrix.indptr[rows]
    position = np.repeat(np.arange(len(rows)), lengths)
    stored = np.arange(len(position)) + (starts - np.cumsum(lengths) + lengths)[position]
    return position, place[matrix.indices[stored]], matrix.data[stored]


def _greedy(rows: Indices, columns: Indices) -> Answer:
    """Match greedily in order. Each small batch of edges rules out many later ones at once."""
    answer: Answer = []
    while len(rows):
        taken = greedy_matching(zip(rows[:_CHUNK].tolist(), columns[:_CHUNK].tolist(), strict=True))
        answer += taken
        if len(rows) <= _CHUNK:
            break
        left, right = np.transpose(taken)
        free = ~np.isin(rows, left) & ~np.isin(columns, right)
        rows, columns = rows[free], columns[free]
    return answer


def _span(sets: list[Sequence[int]]) -> tuple[Indices, NDArray[np.bool_]]:
    """Return the union of some vertex sets, and which of its members each of them holds."""
    members = np.fromiter(chain.from_iterable(sets), dtype=np.int64)
    union, position = np.unique(members, return_inverse=True)
    holds = np.zeros((len(sets), len(union)), dtype=bool)
    holds[np.repeat(np.arange(len(sets)), [len(vertices) for vertices in sets]), position] = True
    return union, holds
