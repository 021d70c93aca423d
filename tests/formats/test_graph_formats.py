"""A format's own rules, where the file would also pass for something else."""

import pytest
from matplotlib.figure import Figure

import lowloss

pytestmark = pytest.mark.filterwarnings("error")

GRAPHML = """<graphml><graph edgedefault="undirected">
<edge source="p" target="q"><data key="{0}">3</data></edge>
<edge source="q" target="r"><data key="{0}">8.5</data></edge></graph></graphml>"""
GEXF = """<gexf><graph><edges>
<edge source="p" target="q"><attvalues><attvalue for="{0}" value="3"/></attvalues></edge>
<edge source="q" target="r"><attvalues><attvalue for="{0}" value="8.5"/></attvalues></edge>
</edges></graph></gexf>"""


@pytest.mark.parametrize("text", [GRAPHML, GEXF])
def test_an_attribute_that_was_never_declared_is_not_lost(saved, seen, text):
    edges = {("p", "q"): 3, ("q", "r"): 8.5}
    assert seen(saved(text.format("weight"))) == edges
    assert seen(saved(text.format("d0")), "d0") == edges
    with pytest.warns(lowloss.InputWarning, match="d0"):
        seen(saved(text.format("d0")))


@pytest.mark.parametrize(
    ("text", "name"),
    [("# p\nq 3\n", "a.lgl"), ("# p\nq 3\nr 1\n# q\nr 8\n", "a.txt"), ("# 1\n2\n# 2\n3\n", "a")],
)
def test_lgl_is_refused_by_name_and_not_read_without_its_first_ends(saved, seen, text, name):
    with pytest.raises(ValueError, match="this file is LGL"):
        seen(saved(text, name))


@pytest.mark.parametrize("text", ["# 1\n1 2\n# 2\n2 3\n", "# first\n1 2\n# second\n2 3\n"])
def test_an_edge_list_with_short_comments_is_not_lgl(saved, seen, text):
    assert seen(saved(text, "a.txt")) == {(1, 2): 1, (2, 3): 1}


def test_a_drawn_label_is_not_taken_for_mathematics(tmp_path):
    edges = [("$9%$", "from $2 to $3", 1), (r"$\nonsense$", r"\$4", 2)]
    axes = lowloss.max_weight_matching(edges).draw(edges, ax=Figure().subplots())
    axes.figure.savefig(tmp_path / "pairs.svg")
    drawn = (tmp_path / "pairs.svg").read_text("utf-8")
    assert all(f"<!-- {label} -->" in drawn for edge in edges for label in edge[:2])
    assert "Oblique" not in drawn
