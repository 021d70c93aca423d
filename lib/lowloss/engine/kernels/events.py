"""What the current search is waiting for: a heap of events, and the best known way to end."""

from lowloss.engine.kernels.compiling import inlined
from lowloss.engine.kernels.state import State


@inlined
def offer_exit(s: State, time: int, vertex: int, arc: int) -> None:
    """Note that at ``time`` the outer ``vertex`` can take ``arc``, or with NONE be left free."""
    if time < s.head.exit_time or (time == s.head.exit_time and arc >= 0):
        s.head.exit_time, s.head.exit_vertex, s.head.exit_arc = time, vertex, arc


@inlined
def can_exit(s: State) -> bool:
    """Tell whether ending now would leave no more than the tolerated loss."""
    return s.head.exit_time - s.head.now <= s.head.tolerance


@inlined
def schedule(s: State, time: int, vertex: int, arc: int) -> None:
    """Note when an arc from ``vertex`` becomes tight or, with NONE, when its blossom's z is 0."""
    head, heap = s.head, s.heap
    if time >= head.exit_time - head.tolerance:
        # The search will be over by then; it only has to know not to run past.
        head.horizon = min(head.horizon, time)
    elif head.events == len(heap):
        head.heap_full = head.given_up = True
    else:
        slot = head.events
        head.events += 1
        while slot and heap[(slot - 1) >> 1].time > time:
            parent = heap[(slot - 1) >> 1]
            heap[slot].time, heap[slot].what = parent.time, parent.what
            slot = (slot - 1) >> 1
        heap[slot].time, heap[slot].what = time, (arc << 32) | vertex


@inlined
def next_event(s: State) -> tuple[int, int]:
    """Return the vertex and the arc of the earliest event."""
    return s.heap[0].what & (2**32 - 1), s.heap[0].what >> 32


@inlined
def drop_event(s: State) -> None:
    heap = s.heap
    s.head.events -= 1
    size = s.head.events
    time, what = heap[size].time, heap[size].what
    slot, child = 0, 1
    while child < size:
        child += heap[child + 1].time < heap[child].time  # heap[size] is still there to be read
        if heap[child].time >= time:
            break
        heap[slot].time, heap[slot].what = heap[child].time, heap[child].what
        slot, child = child, 2 * child + 1
    heap[slot].time, heap[slot].what = time, what
