"""Exact products of integer matrices, at the speed of floats.

NumPy hands a product of floats to a BLAS library, which is far faster than its own loop for
integers. But some of those libraries raise floating-point flags without cause, and some have
returned wrong products. So the flags are ignored here, and each result is checked in integers.
"""

import warnings
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray


def exact_product(first: NDArray[Any], second: NDArray[Any]) -> NDArray[np.int64]:
    """Multiply two matrices, or stacks of them. ``first`` is 0/1, and ``second`` small integers.

    >>> exact_product(np.array([[1, 1], [0, 1]]), np.array([[2], [3]])).tolist()
    [[5], [3]]
    """
    largest_sum = first.shape[-1] * int(np.abs(second).max(initial=0))
    floats = np.float32 if largest_sum < 2**24 else np.float64  # which hold every sum exactly
    with np.errstate(all="ignore"):
        product = np.matmul(first.astype(floats), second.astype(floats)).astype(np.int64)

    # Freivalds' check: both sides times a random vector, in integers that wrap around at 2^64. An
    # error in one entry of a row always shows, as the vector is odd. Errors of under 2^24 in
    # several entries cancel with a probability of at most 2^-40.
    vector = _odd_numbers(second.shape[-1].bit_length())[: second.shape[-1]]
    if np.array_equal(product @ vector, first @ (second @ vector)):
        return product
    message = "NumPy's BLAS library returned a wrong product; it was computed again in integers"
    warnings.warn(message, RuntimeWarning, stacklevel=2)
    return first.astype(np.int64) @ second.astype(np.int64)


@cache
def _odd_numbers(bits: int) -> NDArray[np.int64]:
    """Return a column of 2^bits of them. They have their own generator, so no run's draws move."""
    return np.random.default_rng(0).integers(-(2**63), 2**63, (2**bits, 1)) | 1
