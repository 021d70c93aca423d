"""Notebook 25 tells plausible wrong answers why they are wrong, and accepts other right ones."""

from itertools import combinations, product

import nbformat
import pytest

from lowloss.experiments.drawing import Mistake, exercises
from lowloss.experiments.harness.paths import project_root
from lowloss.experiments.rivals.exact import optimum
from lowloss.experiments.topics.build import checks
from lowloss.experiments.topics.build.matcher import Stages
from lowloss.experiments.topics.build.trials import play

CELLS = nbformat.read(project_root() / "notebooks" / "25_build_it_yourself.ipynb", 4).cells
SOURCES = [cell.source.split("\ncheck.")[0] for cell in CELLS if "def solution_" in cell.source]


def variant(stage, *changes):
    """Return the notebook's solution, with each old text replaced by the new one after it."""
    source, names = SOURCES[stage - 1], {}
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in source
        source = source.replace(old, new)
    exec(source, names)
    return names[f"solution_{stage}"]


SOLUTIONS = Stages(*map(variant, range(1, 6)))
NEW_PRICE = "price[v] - (v in outer) + (v in inner)"
CHARGE = "max(old - new, 0) if matched else max(new - old, 0)"
# A stage, what its message must say, and the change that spoils its solution.
DRAWN = [
    (1, "paid 7 has 2 to spare, so it is tight", "<= weight + 2", "< weight + 2"),
    (1, "paid 5 has 0 to spare, so it is tight", "weight <= paid", "weight < paid"),
    (1, "is not covered", "weight <= paid", "paid"),
    (1, "3 to spare, so it is not tight", " <= weight + 2", ""),
    (1, "weight 4.5 that is paid 4 is not covered", "weight <= paid", "int(weight) <= paid"),
    (2, "a-b weighs 6, and is now paid only 5", NEW_PRICE, "price[v] - (v not in mate)"),
    (2, "b-c was paid 6, and is now paid 7", "outer.add(mate[v])", "pass"),
    (2, "a-b weighs 6, and is now paid only 5", " + (v in inner)", ""),
    (2, "a is free, so it must fall", NEW_PRICE, "price[v] + (v in outer) - (v in inner)"),
    (2, "c-d weighs 6, and is now paid only 5", "while answer", "if answer"),
    (2, "d-e was paid 6, and is now paid 4", "(v in outer)", "(v not in inner)"),
    (2, "may move by 1", "(v in inner)", "2 * (v in inner)"),
    (2, "a-d weighs 6", "inner = set()", "inner, newest = set(), outer", "ask(outer", "ask(newest",
     "        for _, v", "        newest = {mate[v] for _, v in answer}\n        for _, v"),
    (3, "v on the left and u on the right would miss", "(right, left)", "(left, right)"),
    (3, "would miss", "is_tight(weight, i + j)", "i + j == weight"),
    (3, "would find", "is_tight(weight, i + j)", "i + j >= weight"),
    (3, "u at 0 and v at 5", "for i in prices", "for i in prices[1:]"),
    (3, "weight 8 is tight", "for j in prices", "for j in prices[:-1]"),
    (4, "is larger", "for edge in pendants", "for edge in []"),
    (4, "is larger", "pendants += ", "_ = "),
    (4, "is larger", "u not in left", "u in left", "v not in right", "v in right"),
    (4, "is larger", '("partner", u)', '"partner"', '("partner", v)', '"partner"'),
    (4, "is larger", '(("partner", v), v)', '(v, ("partner", v))'),
    (4, "is larger", "v not in right", "v not in left + right"),
    (4, "no edge inside the query", "if u in left and v in right", ""),
    (4, "no edge inside the query", "if u in left and v in right", "if u in left"),
    (4, "still in the box", "box.delete(*edge)", "pass"),
    (5, "charged 0, but here the gap widens by 3", "max(new - old, 0)", "0"),
    (5, "matched edge a-b goes from 8 to 5", CHARGE, "0 if matched else max(new - old, 0)"),
    (5, "charged 1, but here", CHARGE, "1"),
    (5, "safe but rebuilds too soon", CHARGE, "abs(new - old)"),
    (5, "from 5 to 8. You charged 8", "max(new - old, 0)", "new"),
    (5, "charged -3; a charge", CHARGE, "old - new if matched else new - old"),
]  # fmt: skip
UNDRAWN = [
    (2, "asked 100 times", "set(price) - outer - inner", "set(price) - outer"),
    (2, "a price for each", " for v in price}", " for v in outer}"),
    (3, "joins copies of u and v", "((u, i), (v, j))", "(i, j)"),
    (4, "no edge from left", "box.delete(*edge)", "box.delete(*edge[::-1])"),
]


@pytest.mark.parametrize("case", DRAWN + UNDRAWN, ids=lambda case: f"{case[0]}: {case[1]}")
def test_a_wrong_stage_is_told_why(case, monkeypatch):
    monkeypatch.setattr(checks, "sketch", lambda *panels, **_: panels)
    monkeypatch.setattr(exercises, "show", lambda *_: None)
    stage, reason, *changes = case
    with pytest.raises(Mistake, match=reason) as caught:
        checks.check[stage - 1](variant(stage, *changes))
    assert bool(caught.value.picture) == (case in DRAWN)
    for panel in caught.value.picture or ():
        assert {end for edge in panel.edges for end in edge[:2]} <= set(panel.positions)
        assert len(panel.positions) <= 9


@pytest.mark.parametrize("stage", range(1, 6))
def test_a_counterexample_is_really_drawn(stage):
    changes = next(case[2:] for case in DRAWN if case[0] == stage)
    with pytest.raises(Mistake) as caught:
        checks.check[stage - 1](variant(stage, *changes))
    assert caught.value.picture.data.startswith(b"\x89PNG")


def test_other_right_answers_pass_and_make_a_matcher_that_keeps_its_promise(capsys):
    yours = SOLUTIONS._replace(
        move_prices=variant(2, "in answer:", "in answer[:1]:"),
        extension_edges=variant(3, "return edges +", "return edges + edges +"),
        ask_box=variant(4, '("partner", u)', "object()", '("partner", v)', "object()"),
        charge=lambda matched, old, new: None,
    )
    stages = checks.yours_where_right(yours, SOLUTIONS)
    assert stages == yours._replace(charge=SOLUTIONS.charge)
    assert "ask_box: yours\ncharge: the solution" in capsys.readouterr().out
    run = play(stages, side=3, top=16, allowance=3, updates=30, seed=0)
    assert (run.promised <= run.weight).all()
    assert (run.weight <= run.optimum).all()


@pytest.mark.parametrize(
    "spoilt", [{"charge": lambda *_: 0}, {"move_prices": lambda price, *_: price}]
)
def test_the_promise_fails_with_a_wrong_stage(spoilt):
    run = play(SOLUTIONS._replace(**spoilt), side=3, top=16, allowance=3, updates=30, seed=0)
    assert (run.weight < run.promised).any()


def test_the_charge_that_is_accepted_is_safe_in_every_small_graph():
    pairs = ["ab", "bc", "cd", "da"]
    matchings = [
        m for k in range(3) for m in combinations(pairs, k) if len(set("".join(m))) == 2 * k
    ]

    def gap(weights, matching):
        best = optimum((*pair, weight) for pair, weight in weights.items() if weight)
        return best - sum(weights[pair] for pair in matching)

    for *old, new in product([0, 2, 3], repeat=5):
        before = dict(zip(pairs, old, strict=True))
        for matching in matchings:
            widened = gap(before | {"ab": new}, matching) - gap(before, matching)
            assert widened <= SOLUTIONS.charge("ab" in matching, before["ab"], new)
