import numpy as np
import pytest

from lowloss.core.products import exact_product

pytestmark = pytest.mark.filterwarnings("error")
MATMUL = np.matmul


def factors(shape=(3, 20, 30), columns=7):
    rng = np.random.default_rng(0)
    first = rng.integers(2, size=shape, dtype=np.int8)
    return first, rng.integers(30, size=(*shape[:-2], shape[-1], columns))


@pytest.mark.parametrize("shape", [(3, 20, 30), (5, 4), (0, 4), (5, 0), (1, 1)])
def test_the_product_is_that_of_the_integers(shape):
    first, second = factors(shape)
    assert np.array_equal(exact_product(first, second), first @ second)
    assert np.array_equal(exact_product(first > 0, second > 9), first @ (second > 9))


def test_sums_that_single_precision_cannot_hold_are_exact():
    assert exact_product(np.ones((1, 2), dtype=bool), np.array([[2**24], [1]])) == 2**24 + 1


def test_a_flag_that_is_raised_without_cause_is_ignored(monkeypatch):
    def flagging(first, second):
        np.multiply(np.inf, 0)
        return MATMUL(first, second)

    first, second = factors()
    with pytest.warns(RuntimeWarning, match="invalid value"):
        flagging(first, second)
    monkeypatch.setattr(np, "matmul", flagging)
    with np.errstate(all="raise"):
        assert np.array_equal(exact_product(first, second), first @ second)


@pytest.mark.parametrize("errors", [[1], [np.nan], [np.inf], [1, -1], [2**20, 2**20, -(2**21)]])
def test_a_wrong_product_is_reported_and_not_used(monkeypatch, errors):
    def faulty(first, second):
        product = MATMUL(first, second)
        product[2, 11, : len(errors)] += errors
        return product

    first, second = factors()
    monkeypatch.setattr(np, "matmul", faulty)
    with pytest.warns(RuntimeWarning, match="wrong product"):
        assert np.array_equal(exact_product(first, second), first @ second)
