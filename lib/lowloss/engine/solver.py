"""Drive the kernels, giving them memory when they ask and Python a turn in between."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.engine import storage
from lowloss.engine.kernels.entries import entries
from lowloss.engine.kernels.state import FULL, PAUSED, State, allocate

_NO_KEYS, _NO_WEIGHTS = np.zeros(0, np.int64), np.zeros(0)


class Solver:
    """Owns a `State`. Wherever an interrupt lands, the state is sound and `settle` completes it."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.settled = False
        self._advance = entries().advance
        self._one_update = np.zeros(1, np.int64), np.zeros(1, np.int64), np.zeros(1)

    def settle(self) -> State:
        """Return the state, once the invariant holds."""
        if not self.settled:
            self.run(_NO_KEYS, _NO_KEYS, _NO_WEIGHTS)
        return self.state

    def set_weight(self, u: int, v: int, weight: float) -> int:
        us, vs, weights = self._one_update
        us[0], vs[0], weights[0] = u, v, weight
        return self.run(us, vs, weights)

    def clear_vertex(self, key: int) -> None:
        state = self.settle()
        self.settled = False
        entries().clear_vertex(state, key)
        self.settle()

    def run(self, us: NDArray[np.int64], vs: NDArray[np.int64], weights: NDArray[Any]) -> int:
        """Make the updates in order; return ABSENT if the last was a deletion of nothing."""
        self.settled = False
        status = self._advance(self.state, us, vs, weights, 0)
        while status >= FULL:
            if status != PAUSED:
                self.state = storage.repacked(self.state)
            elif self.state.head["heap_full"]:
                self.state = storage.with_larger_heap(self.state)
            status = self._advance(self.state, us, vs, weights, self.state.head["cursor"])
        self.settled = True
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
            "limbs": state.limbs,
        }
        room = (len(state.nodes) - 2) * 2 // 3, len(state.arcs), len(state.heap)
        return _restore, ({name: head[name].item() for name in head.dtype.names}, contents, room)


def _restore(head: dict[str, Any], contents: dict[str, Any], room: tuple[int, int, int]) -> Solver:
    """Rebuild a pickled solver with the room it had, so that it goes on exactly as it would have."""
    vertices, arcs, events = room
    state = allocate(vertices, arcs)
    if tuple(head) != state.head.dtype.names:
        raise ValueError("this matcher was pickled by a version of lowloss with another layout")
    for name in head.keys() - {"table_shift"}:
        state.head[name] = head[name]
    for name, array in contents.items():
        getattr(state, name)[: len(array)] = array
    entries().fill_table(state)
    return Solver(state._replace(heap=np.zeros(events, state.heap.dtype)))
