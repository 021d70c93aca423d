"""A certificate proves what it likes of a problem that it chooses. The caller must choose."""

import json
import sys
import warnings
from dataclasses import replace
from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import lowloss
from lowloss import InputWarning, VerificationError

pytestmark = pytest.mark.filterwarnings("error::lowloss.InputWarning")

ROWS = "u,v,weight,bid\np,q,4,1\nq,r,7,1\nr,s,4,2\nq,p,5,1\ns,t,50,1\n"
OBJECTIVES = ["", "--minimize", "--max-cardinality", "--unmatched-cost 2", "--unmatched-cost 9"]
CHAIN = [("p", "q", 4), ("q", "r", 7)]


@pytest.mark.parametrize(
    ("options", "taken"),
    [
        ("--footer 1", {"footer": 1}),
        ("--weight bid", {"weight": "bid"}),
        ("--ignore t", {"ignore": "t"}),
        ("--unweighted", {"unweighted": True}),
        ("--combine sum --header", {"combine": "sum", "header": True}),
        ("--two-sided", {"two_sided": True}),
        ("--minimize", {"minimize": True}),
        ("--unmatched-cost 2.5", {"unmatched_cost": 2.5}),
    ],
)
def test_what_the_certificate_chose_is_named_or_else_refused(run, options, taken):
    Path("a.csv").write_text(ROWS)
    assert run(f"match a.csv {options} --certificate proof.json")[0] == 0
    status, out, err = run("verify a.csv proof.json --json")
    assert (status, json.loads(out)["from_certificate"]) == (0, taken)
    assert f"taken from the certificate, not from you: {options};" in err
    status, out, err = run("verify a.csv proof.json --as-given")
    assert (status, out, "not verified" in err) == (1, "", True)
    status, _, err = run(f"verify a.csv proof.json {options}")
    assert (status, "certificate" in err) == (0, False)


def test_a_stated_objective_admits_only_its_own_certificates(run):
    Path("a.csv").write_text(ROWS)
    for at, options in enumerate(OBJECTIVES):
        run(f"match a.csv {options} --certificate {at}.json")
    for (at, proven), asked in product(enumerate(OBJECTIVES), OBJECTIVES):
        status, _, err = run(f"verify a.csv {at}.json {asked or '--as-given'}")
        assert (status == 0) == (proven == asked) == ("is for the objective" not in err)
    assert "leaves 1 vertex unmatched" in run("verify a.csv 2.json --perfect")[2]


def test_claimed_sides_that_double_a_label_are_questioned_but_pass_strict(run):
    Path("a.csv").write_text("0,0,4\n0,1,1\n1,1,7\n1,2,1\n2,2,5\n")
    run("match a.csv --two-sided --edges --certificate proof.json")
    status, _, err = run("verify a.csv proof.json --strict")
    assert (status, "lets 0 be in two pairs" in err) == (0, True)


@pytest.mark.parametrize(
    ("reading", "cause"),
    [
        ({"footer": "1.5"}, "'reading' is damaged"),
        ({"missing": "x"}, "'reading' is damaged"),
        ({"combine": "mean"}, "'reading' is damaged"),
        ({"weight": "price\x1b[2K"}, r"--weight 'price\x1b[2K'"),
    ],
)
def test_a_failure_that_comes_from_the_recorded_reading_says_so(run, reading, cause):
    Path("a.csv").write_text(ROWS)
    run("match a.csv --certificate proof.json")
    proof = Path("proof.json")
    proof.write_text(json.dumps(json.loads(proof.read_text()) | {"reading": reading}))
    status, _, err = run("verify a.csv proof.json")
    assert (status, cause in err, "\x1b" in err) == (1, True, False)


def test_in_python_the_caller_states_the_sides():
    twice = lowloss.max_weight_matching(CHAIN, two_sided=True)
    with pytest.warns(InputWarning, match="lets 'q' be in two pairs"):
        assert lowloss.verify(CHAIN, twice) == 1
    with pytest.warns(InputWarning, match="lets 'q' be in two pairs"):
        lowloss.verify(nx.DiGraph([(u, v, {"weight": w}) for u, v, w in CHAIN]), twice)
    assert lowloss.verify(CHAIN, twice, two_sided=True) == 1
    with pytest.raises(VerificationError, match="is about two sides"):
        lowloss.verify(CHAIN, twice, two_sided=False)
    with pytest.raises(VerificationError, match="is not about two sides"):
        lowloss.verify(CHAIN, lowloss.max_weight_matching(CHAIN), two_sided=True)


@pytest.mark.parametrize("cells", [[[4, 1], [2, 6]], np.array([[4, 1], [2, 6]])])
def test_sides_that_the_graph_has_itself_raise_no_doubt(cells):
    graph = lowloss.from_matrix(cells, two_sided=True)
    assert lowloss.verify(graph, lowloss.min_weight_matching(graph)) == 1


def test_in_python_the_caller_states_the_objective():
    cheap = lowloss.min_weight_matching(CHAIN, unmatched_cost=3)
    assert lowloss.verify(CHAIN, cheap, unmatched_cost=3.0) == 1
    for other in ({"objective": "min_weight"}, {"objective": "max_weight"}, {"unmatched_cost": 4}):
        with pytest.raises(VerificationError, match="is for the objective min_weight with a cost"):
            lowloss.verify(CHAIN, cheap, **other)
    with pytest.raises(VerificationError, match="not perfect"):
        lowloss.verify(CHAIN, cheap, perfect=True)
    with pytest.raises(ValueError, match="objective must be one of"):
        lowloss.verify(CHAIN, cheap, objective="least")


def relabelled(labels, y):
    """The best matching of `CHAIN`, with other vertices in its certificate."""
    best = lowloss.max_weight_matching(CHAIN, eps=0)
    duals = {"y": np.array(y), "vertex_blossom": np.full(len(y), -1), "unit": 1}
    certificate = replace(best.certificate, labels=labels, **duals)
    return replace(best, upper_bound=sum(y), certificate=certificate)


def test_the_labels_of_a_certificate_are_those_of_the_graph():
    assert lowloss.verify(CHAIN, relabelled("rqp", [0, 7, 0])) == 1
    with pytest.warns(InputWarning, match="omits the vertex 'p'"):  # so it seems perfect
        lowloss.verify(CHAIN, relabelled("qr", [7, 0]))
    with pytest.warns(InputWarning, match="lists 'x', which the graph lacks"):
        lowloss.verify(CHAIN, relabelled("pqrx", [0, 7, 0, 0]))
    with pytest.raises(VerificationError, match="puts a dual on 'x'"):
        lowloss.verify(CHAIN, relabelled("pqrx", [0, 7, 0, 1]))


def test_a_dynamic_matcher_need_not_know_a_vertex_without_edges():
    graph = nx.path_graph(3)
    graph.add_node("alone")
    assert lowloss.verify(graph, lowloss.DynamicMatching(graph).matching()) == 1


@pytest.mark.parametrize("cost", [1e300, 8e307, 9.1e307, sys.float_info.max])
def test_a_huge_unmatched_cost_is_proven_or_refused(cost):
    rng, proven = np.random.default_rng(0), 0
    for scale, _ in product([1, 1e300, 1e305, 1e307, 1.7e308], range(6)):
        ends = rng.choice(np.triu_indices(6, 1), 5, replace=False, axis=1).tolist()
        graph = list(zip(*ends, (scale * rng.uniform(-0.2, 1, 5)).tolist(), strict=True))
        try:
            with warnings.catch_warnings(action="ignore"):  # of totals that overflow
                best = lowloss.min_weight_matching(graph, unmatched_cost=cost)
        except ValueError as refusal:
            assert "scale them all down" in str(refusal) and scale > 1e305 and cost > 9e307
        else:
            lowloss.verify(graph, best)
            proven += 1
    assert proven >= 18
