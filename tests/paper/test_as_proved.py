"""What `Parameters.paper` switches on: stand-ins for structures, and the proofs' stack."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from lowloss.core.blossoms import FREE, matched_pairs
from lowloss.core.dynamic import total_weight
from lowloss.experiments.rivals.black_boxes import Meter
from lowloss.experiments.rivals.exact import heaviest_pairs, optimum
from lowloss.paper.lazy import LazyStatic
from lowloss.paper.multiplicative import multiplicative
from lowloss.paper.oracles import bipartization, drive, exact_oracle
from lowloss.paper.parameters import Parameters
from lowloss.paper.reduction import class_parameters, reduction
from lowloss.paper.search import search
from lowloss.paper.search.invariants import InvariantChecker


class Watcher(InvariantChecker):
    def phase_started(self, forest):
        super().phase_started(forest)
        self.forest = forest


def watched_search(seed, parameters, oracle_of=lambda watcher, oracle: oracle):
    n, rng = 24, np.random.default_rng(seed)
    edges = list(nx.gnm_random_graph(n, 30, seed=seed).edges)
    graph, watcher = bipartization(n, edges), Watcher(n, edges)
    searching = search(n, [FREE] * n, graph.adjacent, parameters, rng, watcher)
    result = drive(searching, oracle_of(watcher, exact_oracle(graph)), graph.adjacent)
    return edges, watcher, result


@pytest.mark.parametrize("seed", range(6))
def test_with_stand_ins_the_search_is_exact_and_deletes_no_edge(seed):
    edges, watcher, result = watched_search(seed, Parameters.paper(0.5))
    assert len(matched_pairs(result.mate)) == optimum(edges)
    assert not any(watcher.output_violations([FREE] * 24, result).values())
    assert set(+watcher.violations) <= {"B.4 before round 1"}
    assert not watcher.undiscovered


@pytest.mark.parametrize(("on", "crowded"), [(True, False), (False, True)])
def test_a_query_of_algorithm_8_holds_one_vertex_of_each_structure(on, crowded):
    most = []

    def spy(watcher, oracle):
        def answer(query):
            forest = watcher.forest
            if forest.outer[query.right[0]]:
                most.extend(Counter(forest.root[[*{*query.left, *query.right}]]).values())
            return oracle(query)

        return answer

    watched_search(0, replace(Parameters.paper(0.5), samples_structures=on), spy)
    assert (max(most) > 1) == crowded


def test_edges_that_a_loop_on_stand_ins_gives_up_are_reported():
    parameters = replace(Parameters.paper(0.5), small_answer=Fraction(1, 4))
    _, watcher, result = watched_search(1, parameters)
    assert watcher.undiscovered
    assert not any(watcher.output_violations([FREE] * 24, result).values())
    assert not watcher.violations["B.4"]


def test_inside_a_class_every_constant_is_the_papers_at_eps_to_the_sixth():
    inner = class_parameters(Parameters.paper(0.5))
    assert inner == Parameters.paper(0.5**6)
    assert inner.black_box_eps == Fraction(1, 2**510)


def test_the_papers_stack_hands_the_box_that_error_and_follows_an_update():
    errors, meter = [], Meter()

    def box(side, edges, eps):
        errors.append(eps)
        return meter(side, edges, eps)

    edges = [(0, 1, 8), (1, 2, 8), (0, 2, 8), (2, 3, 5)]
    matcher = reduction(Parameters.paper(0.5), np.random.default_rng(0), box)(4, edges, 8)
    assert total_weight(matcher.matched()) == 13
    matcher.delete(0, 1, 8)
    assert total_weight(matcher.matched()) == 8
    assert set(errors) == {2.0**-510}


def test_the_papers_stack_keeps_log_n_over_eps_to_the_sixth_hashings_for_every_guess():
    sizes = []

    def inner(n, edges, max_weight):
        sizes.append(n)
        return LazyStatic(heaviest_pairs, edges)

    multiplicative(inner, Parameters.paper(0.5), np.random.default_rng(0))(32, [(0, 1, 1)], 1)
    assert Counter(sizes) == {32: 1, 16: 5 * 2**6, 8: 5 * 2**6}
