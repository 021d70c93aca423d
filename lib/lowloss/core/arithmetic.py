"""Exact arithmetic on arrays of weights and duals. A float is the rational number it stores."""

import math
import sys
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lowloss.core.checks import Weight


def as_integers(values: NDArray[Any]) -> tuple[NDArray[np.object_], Fraction]:
    """Return Python integers and a unit whose products are exactly ``values``.

    >>> integers, unit = as_integers(np.array([0.5, 3.0]))
    >>> [str(x * unit) for x in integers]
    ['1/2', '3']
    """
    if values.dtype.kind != "f":
        return values.astype(object), Fraction(1)
    mantissas, exponents = np.frexp(values.astype(np.float64))
    lowest = int(exponents.min(initial=0))
    whole = np.ldexp(mantissas, 53).astype(np.int64).astype(object)
    return whole << (exponents - lowest).astype(object), Fraction(2) ** (lowest - 53)


def round_up(value: Fraction) -> float:
    """Return the smallest float that is at least ``value``."""
    if value > sys.float_info.max:
        return math.inf
    nearest = float(max(value, Fraction(-sys.float_info.max)))
    return nearest if nearest >= value else math.nextafter(nearest, math.inf)


def round_down(value: Fraction) -> float:
    """Return the largest float that is at most ``value``."""
    return 0.0 - round_up(-value)


def total(weights: NDArray[Any]) -> Weight:
    """Sum integers without overflow, and floats with one rounding."""
    if weights.dtype.kind != "f":
        return sum(weights.tolist())
    try:
        return math.fsum(weights.tolist())
    except OverflowError:
        raise ValueError(
            "the total weight exceeds the largest float; scale the weights down"
        ) from None
