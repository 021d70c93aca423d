from itertools import combinations
from xml.etree import ElementTree

from lowloss.experiments.harness.paths import results_folder
from lowloss.experiments.harness.statement_map import BOXES, arrows, statement_map
from lowloss.experiments.harness.statements import STATEMENTS
from lowloss.experiments.harness.verdicts import FAILED, gather_claims


def test_every_statement_has_a_place_of_its_own():
    assert list(BOXES) == list(STATEMENTS)
    for (x, row), (other_x, other_row) in combinations((box.at for box in BOXES.values()), 2):
        assert row != other_row or abs(x - other_x) >= 1


def test_no_arrow_runs_upwards_or_through_a_box():
    for source, target in arrows():
        (x, row), (to_x, to_row) = BOXES[source].at, BOXES[target].at
        assert row < to_row or (row == to_row and 1 < to_x - x < 2), (source, target)
        between = [box.at[0] for box in BOXES.values() if row < box.at[1] < to_row]
        assert all(abs(column - to_x) > 0.8 for column in between), (source, target)


def test_an_arrow_that_a_longer_path_implies_is_left_out():
    assert "5.5" in BOXES["5.8"].uses
    assert {("5.8", "5.7"), ("5.7", "5.5"), ("5.8", "5.5")} - set(arrows()) == {("5.8", "5.5")}


def test_a_box_follows_the_ledger_and_leads_to_its_statement():
    def drawn(claims):
        svg = ElementTree.fromstring(statement_map(claims))
        links = svg.findall("{*}a")
        fills = {link.findtext("{*}text"): link.find("{*}rect").get("fill") for link in links}
        return fills, [text.text for text in svg.findall("{*}text")], links

    claims = gather_claims(results_folder() / "claims")
    before, legend, links = drawn(claims)
    assert links[list(STATEMENTS).index("5.11")].get("href") == "claims.md#statement-511"
    assert len({link.get("href") for link in links}) == len(STATEMENTS)
    claims.loc[claims.statement == "5.2", "outcome"] = FAILED
    after, longer_legend, _ = drawn(claims)
    assert [number for number in STATEMENTS if before[number] != after[number]] == ["5.2"]
    assert set(longer_legend) - set(legend) == {"fails"}
