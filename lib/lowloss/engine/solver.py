"""Drive the kernels, giving them memory when they ask and Python a turn in between."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.engine import storage
from lowloss.engine.kernels.entries import entries
from lowloss.engine.kernels.state import FULL, State, allocate, packed, packed_rows, vertex_room

Keys = NDArray[np.int64]
_NO_KEYS, _NO_WEIGHTS = np.zeros(0, np.int64), np.zeros(0)


class Solver:
    """Owns a `State`. Wherever an interrupt lands, the state is sound and `settle` completes it."""

    def __init__(self, state: State) -> None:
        self._adopt(state)
        self._settled = False
        self._kernels = entries()
        self._advance: Callable[..., int] = self._kernels.advance

    def _adopt(self, state: State) -> None:
        # One assignment, which no interrupt can split. Numba accepts a plain int the fastest.
        address = packed(state)
        self._views = state, address, int(address)

    def settle(self) -> State:
        """Return the state, once the invariant holds."""
        if not self._settled:
            self.run(_NO_KEYS, _NO_KEYS, _NO_WEIGHTS)
        return self._views[0]

    def mate_key(self, key: int) -> int:
        self.settle()
        return self._kernels.mate_key(self._views[1], key)

    def set_weight(self, u: int, v: int, weight: Any) -> int:
        """Do `run` for one update, with as little Python as possible."""
        self._settled = False
        views = self._views  # keeps the arrays alive
        status = self._advance(views[2], 0, u, v, weight)
        if status >= FULL:
            row = np.array([u]), np.array([v]), np.array([weight])
            return self.run(*row, self._views[0].head["cursor"])
        self._settled = True
        return status

    def clear_vertex(self, key: int) -> None:
        self.settle()
        self._settled = False
        self._kernels.clear_vertex(self._views[1], key)
        self.settle()

    def run(self, us: Keys, vs: Keys, weights: NDArray[Any], start: int = 0) -> int:
        """Make the updates in order; return ABSENT if the last was a deletion of nothing."""
        self._settled = False
        rows = packed_rows(us, vs, weights)
        self._views[0].head["cursor"] = start
        while (status := self._advance(self._views[1], rows, 0, 0, 0.0)) >= FULL:
            state = self._views[0]
            if status == FULL:
                self._adopt(storage.repacked(state))
            elif state.head["heap_full"] or state.head["pages_wanted"]:
                self._adopt(storage.with_room_for_events(state))
        self._settled = True
        return status

    def __reduce__(self) -> tuple[Any, ...]:
        state = self.settle()
        head = state.head
        used = int(head["nodes_used"])
        contents = {
            "nodes": state.nodes[:used],
            "nesting": state.nesting[:used],
            "arcs": state.arcs[: head["arcs_used"]],
            "defects": state.defects[: head["defects"]],
            "parked": state.parked[: head["parked"]],
            "limbs": state.limbs,
        }
        room = vertex_room(state), len(state.arcs), len(state.heap), len(state.calendar)
        return _restore, ({name: head[name].item() for name in head.dtype.names}, contents, room)


def _restore(head: dict[str, Any], contents: dict[str, Any], room: tuple[int, ...]) -> Solver:
    """Rebuild a pickled solver with the room it had, so that it goes on exactly as before."""
    vertices, arcs, events, pages = room
    state = allocate(vertices, arcs)
    for name in head.keys() - {"table_shift"}:
        state.head[name] = head[name]
    for name, array in contents.items():
        getattr(state, name)[: len(array)] = array
    entries().fill_table(packed(state))
    heap, calendar = np.zeros(events, state.heap.dtype), np.zeros(pages, state.calendar.dtype)
    return Solver(state._replace(heap=heap, calendar=calendar))
