"""Repair many defects at once: Edmonds' algorithm with a tree from each, all on one clock.

Two trees meet long before one of them alone would have found the other's root. When they do, they
augment and vanish, and all other trees stay as they are. The duals are feasible at every moment,
so a sweep stops as soon as its roots have little loss left; the last roots would be the dearest.

A sweep has two passes. The first solves the *fractional* problem, in which an odd cycle may be
matched by halves: a tree that closes a cycle moves its free vertex there and vanishes, and any tree
that touches the cycle later can augment. That settles most duals without nested blossoms. The
second pass starts from the cycles that are left, and shrinks as usual.

With eps > 0, an edge counts as tight when its slack is small beside the budget per vertex. Nearly
equal weights are then ties, and make no blossoms and no dual steps of their own.

Time
----
`head.now` is the total dual adjustment so far. A vertex's present y is `dual(v) + side * now`, so
the stored duals of an edge's ends give the time at which it becomes tight:

    outer to unreached    y(u) + y(v) - weight
    outer to outer        half of that, since both ends move
    any other edge        never: its slack is constant or rising

Invariants
----------
A change to this file must keep all of these. The first two are what keeps the duals feasible.

1. Every edge whose slack is falling has an end that is *pending* (waiting to have its edges read),
   or an event in the calendar that is not late. Likewise for the z of an inner blossom, and for
   the least outer y of each tree. An event after the *deadline* of its trees may be left out.
2. Time passes only when nothing is pending or due, and never beyond the earliest event.
3. Events are never withdrawn. They may be early, void or repeated, so each is checked against the
   present state when its time comes.
4. A tree's number is not used again within a pass, and its deadline is NONE once it is gone. That
   is how all its events become void at once.
5. Every group that a tree has labelled is in that tree's ring, and a tree is closed before its
   path is flipped, because losses are booked from the stored duals.

The first is the hard one, because a tree can vanish while others go on. Its *outer* vertices stop
moving, which only makes the events of their edges early. Its *inner* vertices stop rising, so the
edges to them from other trees begin to lose slack, and those may have no event. Reading every
inner vertex again would be correct but slow. So whoever passes over an edge to another tree's
inner vertex marks that vertex as *watched*, and only watched vertices and inner blossoms are read.

tests/engine/test_invariants.py pauses sweeps after every step, and checks all of this.
"""

from lowloss.engine.kernels.accounts import allowance, dual, set_free, slack_between, units
from lowloss.engine.kernels.adjacency import prefetch_arcs
from lowloss.engine.kernels.blossoms import (
    is_empty_blossom,
    separate,
    split,
    split_empty_blossoms,
)
from lowloss.engine.kernels.calendar import (
    CYCLES,
    DUE,
    append,
    clear_calendar,
    enter,
    has_room,
    is_due,
    is_empty,
    matters,
    pass_time,
    take,
    upcoming,
)
from lowloss.engine.kernels.compiling import inlined, kernel
from lowloss.engine.kernels.forest import add_pending, peek_pending, take_pending
from lowloss.engine.kernels.spans import leading_zeros, prefetch
from lowloss.engine.kernels.state import INNER, NEVER, NONE, OUTER, UNREACHED, State
from lowloss.engine.kernels.tree import (
    augment,
    expand,
    grow,
    make_outer,
    queue_vertices,
    set_side,
    shrink,
)

# Events that have these in place of an arc: the vertex's y reaches 0; its blossom's z does.
Y_SPENT, Z_SPENT = -1, -2

# These three set the speed and not the guarantee, since `repair` goes on until that holds.

# The share of the allowance that may stay at the roots. Less makes sweeps rarer but longer. It
# must be below `repair.SWEEP_FROM`, or a sweep could end without having repaired anything.
SWEEP_TO = 0.1
# The slack that counts as none, as a share of the allowance per edge of a perfect matching. More
# makes more ties, but the matched edges keep that slack, and it is paid from the same allowance.
SLACK_SHARE = 0.25
# How many vertices may be pending while due events still go first. The queue has to be this long
# for `_prefetch_pending` to fetch a vertex's memory before it is read.
BATCH = 12


@inlined
def _unpark(s: State) -> None:
    head = s.head
    for i in range(head.parked):
        s.defects[head.defects + i] = s.parked[i]
    head.defects += head.parked
    head.parked = 0


@inlined
def _make_even(s: State, root: int) -> None:
    """Raise an odd y by 1. If all roots are even, so is the slack between any two trees.

    Weights and z are even, so the ends of a tight edge have equal parity, and a whole tree has
    that of its root. An exact sweep can therefore halve the slack between outer vertices.
    """
    if dual(s, root) & 1:
        while is_empty_blossom(s, s.nodes[root].leader):
            split(s, s.nodes[root].leader)
        leader = s.nodes[root].leader
        # This raises the whole group. A blossom gives up 2 of its z, so its own edges stay tight.
        s.nodes[leader].y += 1
        if s.nodes[leader].nested:
            s.nesting[s.nesting[leader].top].half_z -= 1


@kernel
def start_sweep(s: State, fractional: int) -> None:
    """Turn every defect into free vertices, and plant a tree at each."""
    head = s.head
    _unpark(s)
    # From here on `parked` collects the roots. Freeing a mate may stack it as one more defect.
    while head.defects:
        head.defects -= 1
        v = s.defects[head.defects]
        node, mate = s.nodes[v], s.nodes[v].mate
        if node.loss > head.level and mate != NONE:
            separate(s, v, mate)
            set_free(s, mate)
            set_free(s, v)
        node.stacked = node.loss > head.level
        if node.stacked:
            s.parked[head.parked] = v
            head.parked += 1

    # An edge between outer vertices is due with up to twice this slack. That must not exceed the
    # level, or matching it would make a defect. In an exact sweep the level is 0, and so is the
    # grain.
    slack = min(head.level / 2, SLACK_SHARE * 2 * allowance(s) / head.vertices)
    head.grain = 63 - leading_zeros(max(int(slack), 1))
    head.sweeping, head.trees, head.trees_alive = True, head.parked, head.parked
    head.fractional = fractional
    if fractional:
        head.first_work, head.first_trees = head.work, head.trees
    head.now = head.reached = head.parked = head.next_pending = 0
    head.roots_y = 0.0
    clear_calendar(s)
    for number in range(head.trees):
        root, tree = s.parked[number], s.trees[number]
        s.nodes[root].stacked = False
        if head.exact:
            _make_even(s, root)
        leader = s.nodes[root].leader
        tree.deadline, tree.root_y, tree.anchor = NEVER, dual(s, root), leader
        head.roots_y += tree.root_y
        # `make_outer` completes this to a ring of one group.
        head.tree, s.places[leader].before = number, leader
        make_outer(s, leader)


@kernel
def _close(s: State, number: int) -> bool:
    """Stop a tree's duals, and tell whether it has a blossom.

    Edges from other trees to its inner groups begin to lose slack, so those are read again.
    """
    tree, has_blossom = s.trees[number], False
    tree.deadline = NONE
    s.head.trees_alive -= 1
    s.head.roots_y -= tree.root_y
    # The ring still has the leaders that a blossom has swallowed. They are UNREACHED already.
    member = tree.anchor
    while True:
        node, place = s.nodes[member], s.places[member]
        prefetch(s.nodes, s.places[place.after].after)
        if node.side == INNER and node.nested:
            queue_vertices(s, s.nesting[member].top)
        elif node.side == INNER and place.watched:
            add_pending(s, member)
        set_side(s, member, UNREACHED)
        has_blossom |= node.nested
        member = place.after
        if member == tree.anchor:
            return has_blossom


@kernel
def _tidy(s: State, number: int) -> None:
    """Split the empty blossoms of a closed tree, except a free one, which others may aim at."""
    member = anchor = s.trees[number].anchor
    while True:
        if is_empty_blossom(s, member) and s.nodes[s.nodes[member].base].mate != NONE:
            split_empty_blossoms(s, member)
        member = s.places[member].after
        if member == anchor:
            return


@kernel
def _end_at(s: State, u: int, arc: int) -> None:
    """Augment from u's root: along ``arc`` to another tree or a free group, or leaving u free."""
    tree, other = s.places[s.nodes[u].leader].tree, NONE
    untidy, v = _close(s, tree), NONE if arc == NONE else s.arcs[arc].to
    if v != NONE and s.nodes[s.nodes[v].leader].side == OUTER:
        other = s.places[s.nodes[v].leader].tree
        untidy |= _close(s, other)
        # Move the other tree's free vertex to v, which the next line then matches.
        augment(s, v, NONE)
    augment(s, u, arc)
    if untidy:
        _tidy(s, tree)
        if other != NONE:
            _tidy(s, other)
    if v != NONE and is_empty_blossom(s, s.nodes[v].leader):
        split_empty_blossoms(s, s.nodes[v].leader)


@inlined
def _scan_outer(s: State, u: int) -> None:
    """Enter an event for each edge of u that is losing slack, and augment if one is tight now."""
    node, y = s.nodes[u], dual(s, u)  # what is stored is also the time at which y reaches 0
    tree, closing = s.places[node.leader].tree, NONE
    # The tree ends when its least outer y is spent, if not before: that is its deadline.
    if y < s.trees[tree].deadline:
        s.trees[tree].deadline = y
        enter(s, y, u, Y_SPENT, tree, tree)
    for arc in range(node.start, node.start + node.degree):
        v = s.arcs[arc].to
        leader, other = s.nodes[v].leader, tree
        group = s.nodes[leader]
        if leader == node.leader:
            continue
        time = y + dual(s, v) - units(s, s.arcs[arc].weight)
        if group.side == INNER:
            if not group.nested and s.places[v].tree != tree:
                s.places[v].watched = True
            continue
        if group.side == OUTER:
            time, other = time >> 1, s.places[leader].tree  # both ends move
        if is_due(s, time) and (
            other != tree or (group.side == UNREACHED and s.nodes[group.base].mate == NONE)
        ):
            # Finish the scan all the same: other trees rely on these events once this one is gone.
            closing = arc
        enter(s, time, u, arc, tree, other)
    if closing != NONE:
        _end_at(s, u, closing)


@inlined
def _scan_unreached(s: State, v: int) -> None:
    """Enter the edges from outer vertices to one that has left its tree."""
    node, y = s.nodes[v], dual(s, v)
    for arc in range(node.start, node.start + node.degree):
        record = s.arcs[arc]
        leader = s.nodes[record.to].leader
        if s.nodes[leader].side == OUTER:
            time, tree = y + dual(s, record.to) - units(s, record.weight), s.places[leader].tree
            enter(s, time, record.to, record.twin, tree, tree)


@inlined
def _prefetch_neighbours(s: State, v: int) -> None:
    node = s.nodes[v]
    for arc in range(node.start, node.start + min(node.degree, 32)):
        prefetch(s.nodes, s.arcs[arc].to)
        prefetch(s.places, s.arcs[arc].to)


@inlined
def _prefetch_pending(s: State, v: int) -> None:
    """Fetch a vertex's record, then its arcs, then its neighbours, as it moves up the queue."""
    waiting = s.head.pending
    if waiting > BATCH:
        prefetch(s.nodes, peek_pending(s, BATCH))
        prefetch(s.places, peek_pending(s, BATCH))
        prefetch_arcs(s, peek_pending(s, BATCH // 2))
    if waiting > 2:
        _prefetch_neighbours(s, peek_pending(s, 2))
    if waiting <= BATCH:
        _prefetch_neighbours(s, v)


@inlined
def _scan(s: State) -> None:
    """Enter the events of the first pending vertex, for the side that it is on by now."""
    v = take_pending(s)
    node = s.nodes[v]
    side = s.nodes[node.leader].side
    s.head.work += 1 + node.degree
    _prefetch_pending(s, v)
    if side == OUTER:
        _scan_outer(s, v)
    elif side == UNREACHED:
        _scan_unreached(s, v)
    # It became inner while it waited. If it was waiting to be read after leaving another tree, that
    # is still owed, so have it read when this tree closes.
    elif not node.nested:
        s.places[v].watched = True
    elif node.leader == v:
        tree = s.places[v].tree
        enter(s, s.nesting[s.nesting[v].top].half_z, v, Z_SPENT, tree, tree)


@inlined
def _handle_edge(s: State, u: int, arc: int, owner: int, may_shrink: bool) -> None:
    """Act on an edge whose time has come. One that joined two trees has NONE for its owner."""
    v, weight = s.arcs[arc].to, s.arcs[arc].weight
    # If u's tree is gone, the edge may still be losing slack from its other end.
    if s.nodes[s.nodes[u].leader].side != OUTER:
        u, v, arc = v, u, s.arcs[arc].twin
    own, leader = s.nodes[u].leader, s.nodes[v].leader
    if own == leader or s.nodes[own].side != OUTER:
        return
    head, group, tree = s.head, s.nodes[leader], s.places[own].tree if owner == NONE else owner
    head.tree, slack = tree, slack_between(s, u, v, weight)
    if group.side == INNER:
        if not group.nested and s.places[v].tree != tree:
            s.places[v].watched = True
    elif group.side == OUTER:
        if not is_due(s, head.now + (slack >> 1)):
            return  # the end that turned outer later has entered a better event
        if s.places[leader].tree != tree:
            _end_at(s, u, arc)
        # The edge closes an odd cycle. In the first pass the cycle becomes a free blossom with z =
        # 0, and the tree ends. In the second, shrinking waits in CYCLES until nothing else is due,
        # by when the tree has often augmented and the blossom is never made.
        elif may_shrink or head.fractional:
            shrink(s, u, v, weight)
            if head.fractional:
                _end_at(s, u, NONE)
        else:
            append(s, CYCLES, head.now, u, arc, tree, tree)
    elif not is_due(s, head.now + slack):
        # The far end was outer or inner for a while. If inner, it may have been read again since.
        if owner == NONE or not (group.nested or s.places[v].watched):
            enter(s, head.now + slack, u, arc, tree, tree)
    elif s.nodes[group.base].mate == NONE:
        _end_at(s, u, arc)
    else:
        grow(s, arc)


@inlined
def _prefetch_due(s: State) -> None:
    """Fetch what later events will read, one step of the pointer chain at a time."""
    waiting = s.buckets[DUE].size
    if waiting > 12:
        prefetch(s.arcs, upcoming(s, 12).arc)
        prefetch(s.nodes, upcoming(s, 12).vertex)
    if waiting > 7 and upcoming(s, 7).arc >= 0:
        v = s.arcs[upcoming(s, 7).arc].to
        prefetch(s.nodes, v)
        prefetch(s.places, v)
    if waiting > 2 and upcoming(s, 2).arc >= 0:
        mate = s.nodes[s.arcs[upcoming(s, 2).arc].to].mate
        prefetch(s.nodes, mate)
        prefetch(s.places, mate)


@inlined
def _handle(s: State, bucket: int) -> None:
    """Take the oldest event of DUE or CYCLES, and act on it if it is still true."""
    entry = take(s, bucket)
    u, arc = entry.vertex, entry.arc
    s.head.work += 1
    _prefetch_due(s)
    if not matters(s, entry.time, entry.tree, entry.other):
        return
    if arc >= 0:
        _handle_edge(s, u, arc, entry.tree if entry.tree == entry.other else NONE, bucket == CYCLES)
    elif arc == Y_SPENT:
        _end_at(s, u, NONE)
    else:
        # Z_SPENT. The group may have changed since, so its z is looked at again.
        is_inner_blossom = s.nodes[u].side == INNER and s.nodes[u].nested
        if is_inner_blossom and is_due(s, s.nesting[s.nesting[u].top].half_z):
            s.head.tree = s.places[u].tree
            expand(s, u)


@kernel
def _finish(s: State) -> None:
    """Close the trees that are left, book the loss at their roots, and clear every mark."""
    head = s.head
    for number in range(head.trees):
        if s.trees[number].deadline != NONE:
            _close(s, number)
            set_free(s, s.nodes[s.nodes[s.trees[number].anchor].leader].base)
    while head.pending:
        take_pending(s)
    for i in range(head.reached):
        leader = s.reached[i]
        s.nodes[leader].mark, s.places[leader].watched = 0, False
        if is_empty_blossom(s, leader):
            split_empty_blossoms(s, leader)
    head.sweeping = False


@kernel
def sweep(s: State) -> None:
    """Go on with the sweep until it is over, or Python needs a turn."""
    head = s.head
    # The first pass aims at half, since the second starts with its loss and that of its cycles.
    enough = SWEEP_TO * allowance(s) / (1 + head.fractional)
    # Every living root has been outer since time 0, so the difference is the sum of their y.
    while head.trees_alive and (
        head.exact or head.roots_y - head.trees_alive * float(head.now) > enough
    ):
        # One step enters at most an event for each arc of a vertex and one more. `has_room` has a
        # margin for that one. Between steps the sweep can pause, and `repair` calls it again.
        events = s.nodes[peek_pending(s, 0)].degree if head.pending else 0
        if head.work > head.pause_at or not has_room(s, events):
            return
        # In order: due events (unless the queue is long), pending vertices, cycles, and only then
        # time.
        if head.pending > (0 if is_empty(s, DUE) else BATCH + 1):
            _scan(s)
        elif is_empty(s, DUE) and is_empty(s, CYCLES):
            pass_time(s)
        else:
            _handle(s, CYCLES if is_empty(s, DUE) else DUE)
    _finish(s)
    # What a root cost over both passes so far tells a search how long it is worth going on.
    head.root_cost = (head.work - head.first_work) // max(head.first_trees, 1)
    if head.fractional:
        start_sweep(s, 0)
