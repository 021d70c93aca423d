"""The compiled half of the engine. docs/engine.md defines its terms and maps the files.

Read `state`, `accounts` and `tree` first, then `search`, `sweep` and `repair`. Whenever a repair
is finished, these hold:

1. Every y and z is at least 0, and no edge has negative slack. This alone makes the bound true,
   and it holds in the middle of a search or sweep too.
2. A blossom has all its vertices but the base matched inside it.
3. The losses add up to the bound minus the weight, and that gap is within the budget.
4. Every group is UNREACHED and unmarked, so the stored duals are the present ones.

tests/engine/test_invariants.py checks them.

Unlike in Edmonds' algorithm, a matched edge or a link of a blossom may have slack, and a free
vertex may keep a positive y. What that costs is booked as loss, by `accounts`.

Kernels never allocate and never recurse. One that lacks room says so and returns, Python enlarges
the array, and the call is made again. So whatever must outlast a pause is kept in the `State`.
A `prefetch` is only a hint to the processor: deleting one changes no result.
"""
