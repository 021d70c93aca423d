import pytest

from lowloss.experiments.ledger import ClaimError, Control, Ledger, read_claims
from lowloss.experiments.pages import statement_verdicts

WHERE = {"scope": "three trials", "module": "paper/framework.py", "figure": "framework"}


def claim(folder, measured, control, statement="5.10", notebook="nb", **options):
    Ledger(notebook, folder).claim(
        statement, "a promise", measured, control=Control("broken", control), **WHERE, **options
    )


def saved(folder):
    return read_claims(folder / "claims.csv")


def test_the_trial_nearest_its_own_bound_is_recorded(tmp_path):
    claim(tmp_path, [0, 5, 9], [0, 99, 0], at_most=[0, 6, 20])
    row = saved(tmp_path).iloc[0]
    assert (row.statement, row.verdict, row.worst, row.bound, row.trials) == (
        "5.10",
        "holds",
        "5",
        "6",
        "3",
    )


@pytest.mark.parametrize("bound", [{"at_most": 2}, {"at_least": 2}])
def test_a_broken_bound_raises_and_is_recorded(tmp_path, bound):
    with pytest.raises(ClaimError, match="fails in 1 of 3"):
        claim(tmp_path, [1, 2, 3], [0, 9], **bound)
    assert saved(tmp_path).verdict.tolist() == ["fails"]


def test_a_control_that_meets_the_bound_raises(tmp_path):
    with pytest.raises(ClaimError, match="control"):
        claim(tmp_path, [1], [2], at_most=2)
    assert saved(tmp_path).verdict.tolist() == ["fails"]


@pytest.mark.parametrize("measured", [[], [float("nan")]])
def test_a_claim_without_a_real_measurement_is_refused(tmp_path, measured):
    with pytest.raises(ValueError, match="at least one trial"):
        claim(tmp_path, measured, [9], at_most=2)


def test_notebooks_merge_in_the_papers_order_and_the_worst_verdict_counts(tmp_path):
    claim(tmp_path, [1], [9], "5.10", "a", at_most=2)
    claim(tmp_path, [1], [9], "5.2", "b", at_most=2)
    claim(tmp_path, [1], [9], "5.2", "c", at_most=2, correction="a sign")
    assert saved(tmp_path).statement.tolist() == ["5.2", "5.2", "5.10"]
    verdicts = statement_verdicts(saved(tmp_path))
    assert verdicts[["5.1", "5.2", "5.10"]].tolist() == [
        "missing",
        "holds with correction",
        "holds",
    ]
