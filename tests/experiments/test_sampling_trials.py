"""The trials of Lemmas 5.11 and 5.12 notice a sampler that is broken."""

import pytest

from lowloss.experiments.topics.contracted.trials import adversary_trial, one_link_trial
from lowloss.paper import contracted

LEMMAS = pytest.mark.parametrize("lemma", ["5.11", "5.12"])


@LEMMAS
def test_a_short_loop_misses_the_link_but_needs_the_same_tries(lemma, monkeypatch):
    whole = [one_link_trial(3, seed, lemma) for seed in range(20)]
    monkeypatch.setattr(contracted, "sample_count", lambda *_: 2)
    short = [one_link_trial(3, seed, lemma) for seed in range(20)]
    assert [row["first success"] for row in short] == [row["first success"] for row in whole]
    assert [row["missed"] for row in short] == [row["first success"] > 2 for row in whole]
    assert any(row["missed"] for row in short) and not any(row["missed"] for row in whole)


@LEMMAS
def test_the_adversary_wins_by_the_reuse_and_not_by_the_few_tries(lemma, monkeypatch):
    monkeypatch.setattr(contracted, "sample_count", lambda *_: 9)

    def fewest(draws, adversary):
        rows = adversary_trial(lemma, draws, adversary, seed=0, gamma=3, size=20, queries=60)
        return min(row["found"] for row in rows)

    assert fewest("reused", "adaptive") == 0
    assert fewest("reused", "oblivious") > 0 and fewest("fresh", "adaptive") > 0
