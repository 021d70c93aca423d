"""The derivation of the exponents, the verdict that rests on it, and the page that reports it."""

import math
from fractions import Fraction

import pandas as pd
import pytest

from lowloss.experiments.harness.pages import claims_page
from lowloss.experiments.harness.statements import FACTOR, FACTORS, STATEMENTS
from lowloss.experiments.harness.verdicts import COLUMNS, JOIN, factors_of, part_statuses
from lowloss.experiments.topics.costs import end_to_end, trials
from lowloss.experiments.topics.costs.derivation import METHODS, derive, eps, log_n
from lowloss.experiments.topics.costs.powers import ONE, dominant
from lowloss.experiments.topics.costs.printed import PRODUCTS, Product
from lowloss.experiments.topics.search.errata import STALE_EDGES


def test_every_printed_bound_is_derived_and_serves_a_statement():
    assert [name for name, each in PRODUCTS.items() if each.derived != each.printed] == []
    used = {
        name
        for statement in STATEMENTS.values()
        for part, clauses in statement.products.items()
        for clause, names in clauses.items()
        for name in names
        if clause in statement.parts[part]
    }
    assert used == set(PRODUCTS)


def test_the_main_theorem_rests_on_every_factor_and_on_two_cited_results():
    factors, given = factors_of(["6.5 update"])
    assert set(FACTORS.parts) <= set(factors)
    assert given == ["A.1", "A.4"]


@pytest.mark.parametrize("method", METHODS)
def test_the_shares_of_the_picture_multiply_to_the_bound(method):
    bounds, bill = derive(METHODS[method])
    assert math.prod(bill.values(), start=ONE) == bounds["6.5 update"]


@pytest.mark.parametrize("other", [eps**-3, log_n / eps])
def test_a_term_is_dropped_only_if_it_cannot_be_larger(other):
    assert dominant(eps**-2, eps**-1) == eps**-2
    with pytest.raises(ArithmeticError, match="can be larger"):
        dominant(eps**-2, other)


def ledger_of(product):
    """One met claim for each factor of a derived bound."""
    rows = []
    for factor in factors_of([product])[0]:
        statement, part, *clauses = [FACTOR, factor] if factor in FACTORS.parts else factor.split()
        clauses = clauses or ([part] if statement == FACTOR else STATEMENTS[statement].parts[part])
        row = {"statement": statement, "part": part, "covers": JOIN.join(clauses)}
        rows.append({**row, "outcome": "met", "promise": factor, "notebook": "22_constants"})
    return pd.DataFrame({**dict.fromkeys(COLUMNS, ""), **row} for row in rows)


def test_a_bound_holds_by_parts_only_while_every_factor_is_met():
    claims = ledger_of("B.15")
    assert part_statuses(claims, "B.15") == {"cost": "by parts"}
    for row in claims.index:
        assert part_statuses(claims.drop(row), "B.15") == {"cost": "in part"}


@pytest.mark.parametrize(
    "change", [{"proxy": "a fit"}, {"outcome": "failed"}, {"outcome": "inconclusive"}]
)
def test_a_factor_that_is_a_proxy_or_is_not_met_withholds_the_verdict(change):
    claims = ledger_of("B.15")
    claims.loc[claims.part == "steps", list(change)] = list(change.values())
    assert part_statuses(claims, "B.15") == {"cost": "in part"}


def test_a_product_that_is_not_the_printed_one_withholds_the_verdict(monkeypatch):
    derived, printed = PRODUCTS["B.15"]
    monkeypatch.setitem(PRODUCTS, "B.15", Product(derived / eps, printed))
    assert part_statuses(ledger_of("B.15"), "B.15") == {"cost": "in part"}


def test_the_page_gives_a_correction_once_and_counts_only_the_seeds_that_were_run(tmp_path):
    claims = ledger_of("B.16").assign(correction="Algorithm 8", note=STALE_EDGES.text)
    claims = claims.assign(reseeded=[str(part == "look-ups") for part in claims.part])
    row = {"notebook": "22_constants", "statement": FACTOR, "promise": "look-ups", "outcome": "met"}
    for seeds, met in ((range(1, 5), 0), (range(1, 6), 1)):
        pd.DataFrame({**row, "seed": seed} for seed in seeds).to_csv(tmp_path / "22.csv")
        page = claims_page(claims, tmp_path)
        assert f"Of the 1 claims that depend on a seed, {met} were also met" in page
        assert ("Not yet met on the other seeds" in page) == (not met)
    assert page.count("They act on every edge") == 1
    assert all(f"\n### Statement {number}\n" in page for number in STATEMENTS)


def test_a_lossy_oracle_drives_algorithm_7_to_the_matching_that_it_may_leave():
    row = trials.loops_trial("tails of 2", "lossy", pairs=64, seed=0)
    assert row["left by Algorithm 7"] == row["left by Algorithm 7 bound"]
    halving = trials.most_answers(128, Fraction(1, 2), spoils=0, hidden=2)
    assert row["turns of Algorithm 7"] <= halving < row["turns of Algorithm 7 bound"]


def test_work_outside_the_factors_shows_in_the_account(monkeypatch):
    assert end_to_end.unaccounted(pd.Series(end_to_end.end_to_end_trial(4, 4, 1))) == 0
    solve = end_to_end.DynamicAdditive.solve

    def with_one_more_query(self):
        pairs = solve(self)
        self._oracle(end_to_end.InducedQuery(range(self._extension.side), []))
        return pairs

    monkeypatch.setattr(end_to_end.DynamicAdditive, "solve", with_one_more_query)
    assert end_to_end.unaccounted(pd.Series(end_to_end.end_to_end_trial(4, 4, 1))) > 0
