"""Bounds up to constants: products of powers with exact exponents, and what each rests on."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

_GROWING = {"log n", "log", "W"}
"""These symbols are at least 1. Every other one lies between 0 and 1."""


@dataclass(frozen=True)
class Power:
    """A product of powers of symbols. ``factors`` names the counts that went into it.

    >>> eps, n = symbol("eps"), symbol("log n")
    >>> print((n / eps**3).put(eps=eps**2) ** Fraction(1, 4))
    eps^(-3/2) * (log n)^(1/4)
    """

    exponents: Mapping[str, Fraction] = field(default_factory=dict)
    factors: frozenset[str] = field(default=frozenset(), compare=False)

    def __getitem__(self, name: str) -> Fraction:
        return self.exponents.get(name, Fraction(0))

    def __mul__(self, other: "Power") -> "Power":
        sums = {name: self[name] + other[name] for name in {*self.exponents, *other.exponents}}
        return Power(
            {name: sums[name] for name in sums if sums[name]}, self.factors | other.factors
        )

    def __truediv__(self, other: "Power") -> "Power":
        return self * other**-1

    def __pow__(self, exponent: int | Fraction) -> "Power":
        scaled = {name: own * exponent for name, own in self.exponents.items() if exponent}
        return Power(scaled, self.factors)

    def put(self, **values: "Power") -> "Power":
        """Replace symbols, all at once."""
        result = Power(
            {k: own for k, own in self.exponents.items() if k not in values}, self.factors
        )
        for name, value in values.items():
            if self[name]:
                result *= value ** self[name]
        return result

    def resting_on(self, *factors: str) -> "Power":
        return replace(self, factors=self.factors.union(factors))

    def __str__(self) -> str:
        names = sorted(self.exponents, key=lambda name: (name in _GROWING, name))
        return " * ".join(_written(name, self[name]) for name in names) or "1"


ONE = Power()


def symbol(name: str) -> Power:
    return Power({name: Fraction(1)})


def solve(name: str, left: Power, right: Power) -> Power:
    """Return the value of a symbol at which the two sides are equal.

    >>> print(solve("h", symbol("h") / symbol("e"), symbol("e")))
    e^2
    """
    ratio = left / right
    return ratio.put(**{name: ONE}) ** (-1 / ratio[name])


def dominant(term: Power, *others: Power) -> Power:
    """Return the sum of the terms, up to a constant, having checked that it is the first."""
    for other in others:
        excess = (other / term).exponents
        if any((exponent > 0) == (name in _GROWING) for name, exponent in excess.items()):
            raise ArithmeticError(f"{other} can be larger than {term}")
        term = term.resting_on(*other.factors)
    return term


def _written(name: str, exponent: Fraction) -> str:
    if exponent == 1:
        return name
    base = f"({name})" if " " in name else name
    return f"{base}^{exponent}" if exponent.denominator == 1 else f"{base}^({exponent})"
