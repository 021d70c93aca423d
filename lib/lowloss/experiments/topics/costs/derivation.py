"""The paper's exponents, worked out from the steps of its proofs, lemma by lemma.

Each call of `factor` enters one count that a run can break, under the name of the claims that test
it: a statement and its part, perhaps with a clause, or one of the factors in statements.toml. All
else is arithmetic, and each result remembers the factors that went into it.

``e`` is the search's own eps, and ``h`` its scale. ``log`` stands for a logarithm of 1 / eps,
1 / alpha or 1 / beta. Sizes and look-ups are for each vertex, so n itself does not appear.
"""

import math
from dataclasses import dataclass

from lowloss.experiments.topics.costs.powers import ONE, Power, dominant, solve, symbol

eps, alpha, beta, e, h, W, log, log_n = map(
    symbol, ["eps", "alpha", "beta", "e", "h", "W", "log", "log n"]
)
Bounds = dict[str, Power]


@dataclass(frozen=True)
class Method:
    """Where an algorithm or an argument differs from the paper's.

    Attributes
    ----------
    stale_in_7, stale_in_8 : bool
        One edge of an answer can spoil O(gamma) others, in Algorithm 7 or 8.
    cover : bool
        Expanding the blossoms multiplies a matching of deleted edges by gamma, not gamma^2.
    whole_blossoms : bool
        One query on whole blossoms replaces Algorithm 2. Algorithm 8 must then split the
        structures, which costs further logarithms of n that are not counted here.
    """

    stale_in_7: bool = True
    stale_in_8: bool = False
    cover: bool = False
    whole_blossoms: bool = False


METHODS = {
    "as printed": Method(stale_in_7=False),
    "with the recheck": Method(stale_in_8=True),
    "recheck and stand-ins": Method(),
    "cover argument": Method(cover=True),
    "whole blossoms": Method(stale_in_8=True, whole_blossoms=True),
    "both savings": Method(stale_in_8=True, whole_blossoms=True, cover=True),
}
"""`Parameters.paper` runs the third, and the ledger's verdicts rest on it."""


def derive(method: Method) -> tuple[Bounds, Bounds]:
    """Return every bound by name, and the factors whose product is the time of an update.

    >>> bounds, _ = derive(METHODS["as printed"])
    >>> print(bounds["6.5 update"])
    eps^-756 * (log n)^4
    """
    bounds: Bounds = {}
    bill = _search(method, bounds)
    bill = _framework(method, bounds, bill)
    bill = _extension(method, bounds, bill)
    return bounds, _reduction(bounds, bill)


def factor(name: str, value: Power) -> Power:
    return value.resting_on(name)


def _contracted(lemma: str, gamma: Power, method: Method) -> tuple[Power, Power, Power]:
    """Return what contraction multiplies alpha and beta by, and the queries for an answer."""
    if method.whole_blossoms:
        return gamma**-1, ONE, ONE
    weaker = factor(f"{lemma} accuracy", gamma**-2)
    return weaker, gamma, factor(f"{lemma} cost", gamma**2 * log_n)


def _search(method: Method, bounds: Bounds) -> Bounds:
    """Appendix B and Lemma 5.5."""
    gamma = factor("B.7 size", (h * e) ** -1)
    phases = factor("B.14 cost", (h * e**2) ** -1)
    steps = factor("steps", (h * e) ** -1)
    depths = factor("loops", e**-1)
    weaker, blurrier, tries = _contracted("5.11", gamma, method)

    # A loop that uses a share r of the largest matching in each turn ends after log / r turns.
    turns_7 = factor("turns of Algorithm 7", log / alpha * gamma**method.stale_in_7)
    turns_8 = factor("turns of Algorithm 8", log / (alpha * weaker) * gamma**method.stale_in_8)
    bill = {"phases": phases, "steps": steps, "turns": turns_8, "samples in the search": tries}
    bounds["B.15"] = dominant(_product(bill), phases * steps * depths * turns_7)
    # A step may compare all pairs in a structure. Ours compares each pair once in a phase.
    look_ups = gamma if method.whole_blossoms else steps * gamma**2
    bounds["B.16"] = phases * factor("look-ups", look_ups)

    left_7 = factor("left by Algorithm 7", beta / alpha)
    left_8 = factor("left by Algorithm 8", beta * blurrier / (alpha * weaker))
    bounds["B.8"] = steps * dominant(left_8, depths * left_7)
    bounds["B.13 inner"] = factor("B.10 size inner", h / e)
    bounds["B.13 cut"] = dominant(factor("B.12 size", e), factor("B.11 size", gamma * h * e**2))

    # Choose h and then e so that no term of B.13 is larger than the last.
    scale = solve("h", bounds["B.13 inner"], bounds["B.13 cut"])
    own_eps = solve("e", bounds["B.8"].put(h=scale), bounds["B.13 cut"])

    def chosen(bound: Power) -> Power:
        return bound.put(h=scale).put(e=own_eps)

    bounds["5.5 edges"] = chosen(bounds["B.13 cut"])
    bounds["5.5 free"] = chosen(factor("B.10 size free", h))
    bounds["5.5 queries"] = chosen(bounds["B.15"])
    bounds["5.5 look-ups"] = chosen(bounds["B.16"])
    return {name: chosen(bound) for name, bound in bill.items()}


_ROUNDS = factor("5.7 structure free", eps**-1)
_BLOSSOM = factor("5.6 size", eps**-2)


def _framework(method: Method, bounds: Bounds, bill: Bounds) -> Bounds:
    """Lemmas 5.7 and 5.8: the rounds may delete a share eps of the graph between them."""
    expansion = factor("expansion", _BLOSSOM if method.cover else _BLOSSOM**2)
    needed = solve("beta", _ROUNDS * expansion * bounds["5.5 edges"], eps)
    enough = dominant(eps, _ROUNDS * bounds["5.5 free"].put(beta=needed))  # for F_del too
    bounds["5.7 beta"] = needed = needed.resting_on(*enough.factors)
    bounds["5.8 queries"] = _ROUNDS * bounds["5.5 queries"].put(beta=needed)
    bounds["5.8 look-ups"] = _ROUNDS * bounds["5.5 look-ups"].put(beta=needed)
    return {name: bound.put(beta=needed) for name, bound in bill.items()} | {"rounds": _ROUNDS}


_COPIES = factor("box size", eps**-1)


def _extension(method: Method, bounds: Bounds, bill: Bounds) -> Bounds:
    """Lemma 4.3: each round's oracle is simulated on the extension, and is weaker for it."""
    weaker, blurrier, tries = _contracted("5.12", _BLOSSOM, method)
    needed = bounds["5.7 beta"].put(alpha=alpha * weaker)
    bounds["4.3 beta"] = solve("beta", beta * blurrier * _COPIES, needed)
    queries = bounds["5.8 queries"].put(alpha=alpha * weaker) * tries
    # A query takes at least as long as reading the extension's vertices.
    look_ups = bounds["5.8 look-ups"] * factor("5.13 cost", _BLOSSOM**2) / _COPIES
    bounds["4.3 queries"] = dominant(queries, look_ups)
    bill = {name: bound.put(alpha=alpha * weaker) for name, bound in bill.items()}
    return bill | {"samples on the extension": tries}


def _reduction(bounds: Bounds, bill: Bounds) -> Bounds:
    """Lemmas A.3 and 3.3, and Theorem 6.5, whose black box is an oracle with alpha = 1."""
    finer = solve("e", factor("A.2 accuracy lower", e * W), eps)
    hashings = factor("hashings", log_n**2 / finer**2).resting_on("given A.1")
    buckets = factor("A.2 size upper", finer**-1)
    inner_eps = solve("e", e * W * buckets, eps)
    bounds["A.3 matchers"], bounds["A.3 eps"] = hashings, inner_eps

    spread = factor("A.4 cost range", eps**-2).resting_on("given A.4")
    hashings, inner_eps = hashings.put(W=spread), inner_eps.put(W=spread)
    bounds["3.3 start"] = factor("A.4 cost start", log) * hashings
    # From here on any power of log(1 / eps) is allowed, as it is in A.4.
    bounds["3.3 update"] = factor("A.4 cost update", ONE) * hashings
    bounds["3.3 eps"] = inner_eps

    def inside(bound: Power) -> Power:
        return bound.put(alpha=ONE, log=ONE, eps=inner_eps)

    amortised = factor("pendant edges", eps**-1) / factor("period", eps)
    additive = dominant(inside(bounds["4.3 queries"] * amortised), inside(_COPIES))
    bounds["6.5 update"] = (bounds["3.3 update"] * additive).resting_on("nothing else")
    bounds["6.5 box error"] = inside(bounds["4.3 beta"]).resting_on("6.2 accuracy")
    bounds["6.5 box size"] = inside(_COPIES)
    bill = bill | {"pendant edges and period": amortised}
    return {name: inside(bound) for name, bound in bill.items()} | {"hashings": hashings}


def _product(bill: Bounds) -> Power:
    return math.prod(bill.values(), start=ONE)
