"""The committed notebooks, ledger, figures and pages agree with each other."""

import re

import nbformat
import pandas as pd
import pytest

from lowloss.experiments.harness.gallery import figure_names
from lowloss.experiments.harness.long_runs import OTHER_SEEDS, all_studies
from lowloss.experiments.harness.pages import generated_pages
from lowloss.experiments.harness.paths import project_root
from lowloss.experiments.harness.site.contents import sidebar
from lowloss.experiments.harness.verdicts import read_claims, statement_verdicts, verdict_summary

ROOT = project_root()
RESULTS = ROOT / "data" / "results"
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


@pytest.fixture(scope="module")
def claims():
    return read_claims(RESULTS / "claims.csv")


def test_the_ledger_covers_all_fifty_statements(claims):
    verdicts = statement_verdicts(claims)
    assert len(verdicts) == 50
    assert not set(verdicts) & {"fails", "not run", "missing"}
    assert set(claims.outcome) <= {"met", "not tested"}


def test_the_ledger_is_the_union_of_the_notebooks_claims(claims):
    parts = pd.concat(read_claims(path) for path in (RESULTS / "claims").glob("*.csv"))
    parts = parts[parts.statement != "engine"]
    assert sorted(claims.to_numpy().tolist()) == sorted(parts.to_numpy().tolist())


def test_every_claim_has_its_control_or_its_reason(claims):
    run = claims[claims.outcome != "not tested"]
    assert (run[["control", "scope"]] != "").all(axis=None)
    assert set(run.figure) <= set(figure_names())
    assert (claims.promise != "").all()
    assert (claims[claims.correction != ""].note != "").all()


@pytest.mark.parametrize("path", sorted((RESULTS / "claims").glob("*.csv")), ids=lambda p: p.stem)
def test_every_claim_that_depends_on_the_seed_was_also_met_on_the_others(path):
    made = read_claims(path).query("reseeded == 'True'")
    if made.empty:
        assert not (RESULTS / "seeds" / path.name).exists()
        return
    again = read_claims(RESULTS / "seeds" / path.name)
    assert set(again.outcome) == {"met"}
    for seed in OTHER_SEEDS:
        rows = again[again.seed == str(seed)]
        assert list(rows.statement + rows.promise) == list(made.statement + made.promise)


@pytest.mark.parametrize("study", all_studies(), ids=lambda study: study.name)
def test_a_stored_study_has_every_one_of_its_jobs(study):
    jobs = pd.DataFrame(study.jobs)
    done = pd.read_csv(study.target, dtype=dict(jobs.dtypes))[jobs.columns].drop_duplicates()
    pd.testing.assert_frame_equal(done.reset_index(drop=True), jobs)


def test_the_generated_pages_are_not_stale(claims):
    for path, text in generated_pages(ROOT).items():
        assert path.read_text("utf-8") == text, f"{path.name} is stale: run make figures"
    assert verdict_summary(claims) in (ROOT / "README.md").read_text("utf-8")


def test_the_figures_are_exactly_those_that_can_be_redrawn():
    for suffix in ("png", "pdf"):
        files = (ROOT / "figures").glob(f"*.{suffix}")
        assert sorted(path.stem for path in files) == figure_names()
    assert all((RESULTS / f"{name}.csv").exists() for name in figure_names())


def test_every_figure_is_shown_in_a_notebook():
    text = "".join(cell.source for path in NOTEBOOKS for cell in nbformat.read(path, 4).cells)
    assert sorted(set(re.findall(r'publish\(\s*"(\w+)"', text))) == figure_names()


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_was_run_from_top_to_bottom(path):
    # nbval passes over a cell that has no execution count, and obeys markers that switch it off.
    cells = [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert "nbval" not in "".join(cell.source + str(cell.metadata) for cell in cells).lower()
    for output in (output for cell in cells for output in cell.outputs):
        assert output.output_type != "error"
        assert output.get("name") != "stderr"


def reading_order():
    """The sidebar takes its order from the tour's table."""
    return [path for path in sidebar(ROOT)[1] if path.suffix == ".ipynb"]


def test_the_tour_the_next_links_and_the_course_have_one_order():
    names = [path.name for path in reading_order()]
    assert sorted(names) == [path.name for path in NOTEBOOKS]
    for path, following in zip(reading_order(), [*names[1:], None], strict=True):
        text = "\n".join(cell.source for cell in nbformat.read(path, 4).cells)
        links = re.findall(r"Next:\s+\[[^\]]*\]\((\w+\.ipynb)\)", text)
        assert links == ([following] if following else []), path.name
    course = (ROOT / "docs" / "course.md").read_text("utf-8")
    taught = re.findall(r"^\| \[.*?/(\w+\.ipynb)", course, re.MULTILINE)
    assert taught
    assert taught == names[: len(taught)]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_the_lesson_comes_first_and_the_audit_is_folded(path):
    cells = nbformat.read(path, 4).cells
    (stop,) = (at for at, c in enumerate(cells) if c.source.startswith("**You can stop here.**"))
    for at, cell in enumerate(cells):
        folded = cell.metadata.get("jupyter", {}).get("source_hidden", False)
        assert folded == bool({"hide-input", "hide-cell"} & set(cell.metadata.get("tags", [])))
        if cell.cell_type == "code":
            assert folded if at > stop else "ledger.claim(" not in cell.source, f"cell {at}"


def test_every_relative_link_leads_to_a_file():
    pages = [*ROOT.glob("*.md"), *ROOT.glob("[!.]*/*.md"), *NOTEBOOKS]
    links = [
        page.parent / target
        for page in pages
        for target in re.findall(r"\]\(([\w./-]+\.\w+)[#)]", page.read_text("utf-8"))
    ]
    assert len(links) > 100
    assert [link for link in links if not link.exists()] == []
