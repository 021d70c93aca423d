import subprocess
import sys
from dataclasses import asdict
from fractions import Fraction

import numpy as np
import pytest

from lowloss.experiments.instances.families import large_blossoms, long_paths, nested_blossoms
from lowloss.experiments.rivals.exact import heaviest_pairs, optimum
from lowloss.paper.extension import Extension
from lowloss.paper.lazy import LazyStatic
from lowloss.paper.parameters import Parameters
from lowloss.paper.reduction import class_matcher, class_parameters, default_parameters


def test_the_papers_constants_are_the_powers_that_it_states():
    eps = Fraction(1, 4)
    inner = eps**6  # the search's own eps; its h is the square of that
    assert asdict(Parameters.paper(0.25)) == {
        "resolution": 1 / eps,
        "blossom_limit": eps**-2,
        "depth_limit": 3 / inner,
        "size_limit": 6 / inner**2 + 1,
        "round_limit": 72 / inner**3,
        "small_answer": inner**13,
        "few_removed": inner**4,
        "sample_limit": None,
        "black_box_eps": eps**85,
        "lazy_share": eps,
        "class_interval": 2,
        "class_padding": 1 / eps,
        "class_eps": eps**6,
        "buckets_per_edge": eps**-3,
        "partitions": eps**-6,
        "contracts_blossoms": True,
        "samples_structures": True,
        "as_proved": True,
    }


EPSILONS = pytest.mark.parametrize("eps", [0.5, 0.25, 0.1, 0.02])


@EPSILONS
def test_laziness_at_both_layers_spends_at_most_half_of_eps(eps):
    """A matcher keeps one edge of 1000 while rising edges beside it become the better choice."""
    share = default_parameters(eps).lazy_share
    inner = LazyStatic(heaviest_pairs, [(0, 1, 1000)], relative=share)
    added = 0
    while inner.rebuilds == 1:
        added += 1
        inner.insert(2 * added, 2 * added + 1, 1)
    unseen = (added - 1) / 1000
    assert eps / 12 <= unseen  # it really is lazy
    assert 2 * 1.5 * unseen <= eps / 2  # Lemma 6.1 doubles it; the classes add half as much again


@EPSILONS
def test_the_duals_tell_apart_the_lightest_weights_that_a_class_answers_for(eps):
    outer = default_parameters(eps)
    lightest = 1 / outer.class_interval  # of the interval, as a share of its heaviest weight
    assert 2 / class_parameters(outer).resolution <= 2 / 3 * eps * lightest * (1 + 1e-9)


@EPSILONS
def test_a_box_that_wastes_its_error_hides_no_more_than_the_search_ignores(eps):
    inner = class_parameters(default_parameters(eps))
    copies = 2 * Extension(1, inner.resolution, 1).side
    assert inner.black_box_eps * copies == pytest.approx(inner.small_answer)
    assert inner.small_answer * inner.resolution / 2 <= eps / 4  # ignored in every round


@EPSILONS
def test_the_limits_of_the_search_lose_a_third_of_eps_each(eps):
    inner = class_parameters(default_parameters(eps))
    for limit in (inner.size_limit, inner.depth_limit):
        assert eps / 4 <= 1 / limit <= eps / 3


@pytest.mark.parametrize("family", [long_paths, nested_blossoms, large_blossoms])
def test_those_limits_are_enough_where_paths_are_long_and_blossoms_deep(family):
    rng, eps = np.random.default_rng(0), 0.25
    edges = list(family(300, rng).edges())
    matcher = class_matcher(default_parameters(eps), rng)(300, edges, 100)
    assert matcher.weight >= (1 - eps / 3) * optimum(edges)


def test_the_package_loads_numba_only_to_build_a_default_box():
    code = (
        "import importlib, pkgutil, sys, lowloss.paper as paper\n"
        "for module in pkgutil.walk_packages(paper.__path__, 'lowloss.paper.'):\n"
        "    importlib.import_module(module.name)\n"
        "assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
