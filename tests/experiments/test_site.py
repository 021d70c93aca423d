"""One small checkout is built once. It has a broken link, which must be Sphinx's only complaint."""

import json
import re
from base64 import b64decode, b64encode
from contextlib import redirect_stderr
from io import StringIO

import nbformat
import pytest
from matplotlib.figure import Figure
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

import lowloss
from lowloss.experiments.drawing.style import as_image
from lowloss.experiments.harness.paths import notebook_paths, project_root
from lowloss.experiments.harness.site import build_site
from lowloss.experiments.harness.site.contents import sidebar
from lowloss.paper import contracted

pytestmark = pytest.mark.filterwarnings("ignore::sphinx.deprecation.RemovedInSphinx11Warning")

PAGES = {
    "README.md": "# Home\n\n[Read](notebooks/00_a.ipynb), [gone](docs/gone.md)\n",
    "docs/terms.md": "# Terms\n\n## Blossom\n\n![A map](map.svg)\n\n### Statement 5.11\n",
    "docs/map.svg": '<svg><a href="terms.md#statement-511"><text>1.1</text></a></svg>\n',
    "lib/lemma.py": "def lemma():\n    pass\n",
}
TOUR = """# A

$|F| < 2$ by B.7, [code](../lib/lemma.py), [a term](../docs/terms.md#blossom)

| | Notebook |
|---|---|
| **A group** | [1. Short](01_b.ipynb) |
"""


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    root = tmp_path_factory.mktemp("checkout")
    for folder in ("docs", "notebooks", "lib"):
        (root / folder).mkdir()
    for name, text in PAGES.items():
        (root / name).write_text(text)
    picture = b64encode(as_image(Figure(figsize=(1, 1))).data).decode()
    shown = [{"image/png": picture}, {"text/markdown": "> A *blank* square."}]
    notebooks = {
        "00_a": [
            new_markdown_cell(TOUR),
            new_code_cell("import math"),
            new_code_cell("import math\n\nN = 3"),
            new_code_cell("show()", outputs=[new_output("display_data", data) for data in shown]),
            new_code_cell("audit()", metadata={"tags": ["hide-input"]}),
            new_code_cell("import math", metadata={"tags": ["hide-cell"]}),
        ],
        "01_b": [new_markdown_cell("# 1. A title that is far too long")],
        "02_c": [new_markdown_cell("# 2. Not in the tour")],
    }
    for name, cells in notebooks.items():
        notebook = new_notebook(cells=cells, metadata={"language_info": {"name": "python"}})
        nbformat.write(notebook, root / "notebooks" / f"{name}.ipynb")
    with redirect_stderr(StringIO()) as warnings, pytest.raises(RuntimeError, match="warnings"):
        build_site(root, root / "site")
    assert len(list(root.iterdir())) == 5  # the site, and nothing else new
    (root / "site" / "warnings").write_text(warnings.getvalue(), "utf-8")
    return root


@pytest.fixture
def read(root):
    return lambda name: (root / "site" / name).read_text("utf-8")


def test_a_link_that_leads_nowhere_is_reported_and_every_docstring_renders(read):
    (warning,) = read("warnings").splitlines()
    assert "docs/gone.md" in warning


def test_pages_link_to_pages_and_load_nothing_from_outside(read):
    page = read("notebooks/00_a.html")
    assert 'href="../docs/terms.html#blossom"' in page
    assert 'href="../lib/lemma_py_page.html"' in page
    assert "mathjax/tex-svg.js" in page
    assert not re.search(r'<(script|link)[^>]*"(https?:)?//', page)


def test_a_box_of_the_map_leads_to_its_statement(read):
    assert '<svg><a href="terms.html#statement-511">' in read("docs/terms.html")
    assert 'id="statement-511"' in read("docs/terms.html")


def test_imports_audits_and_solutions_fold(read):
    prompts = re.findall(r'class="collapsed[^>]*>([^<]*)<', read("notebooks/00_a.html"))
    assert prompts == ["Show the code", "Show the code", "Show a solution"]


def test_a_picture_is_described_by_its_caption(read):
    assert re.findall(r'<img alt="([^"]*)"', read("notebooks/00_a.html")) == ["A blank square."]


def test_a_notebook_is_offered_unchanged(root, read):
    link = r'download="00_a.ipynb" href="data:[^,]*,([^"]*)"'
    (data,) = re.findall(link, read("notebooks/00_a.html"))
    assert b64decode(data) == (root / "notebooks/00_a.ipynb").read_bytes()


def test_a_statements_number_is_one_word_of_the_search(read):
    index = json.loads(read("searchindex.js").removeprefix("Search.setIndex(").removesuffix(")"))
    assert {"b.7", "blossom"} <= index["terms"].keys()
    assert "5.11" in index["indexentries"]


def test_the_sidebar_follows_the_tour_and_leaves_no_page_out(read):
    tree = read("index.html").split('class="sidebar-tree"')[1].split("</aside>")[0]
    entries = re.findall(r'(?:caption-text"|\.html")>([^<]+)<', tree)
    assert entries[:6] == [
        "Start here", "A", "A group", "1. Short", "More notebooks", "2. Not in the tour",
    ]  # fmt: skip
    assert "Terms" in entries


def test_the_real_tour_gives_every_notebook_a_group():
    text, listed = sidebar(project_root())
    assert "More notebooks" not in text
    assert {*notebook_paths(), *project_root().glob("docs/*.md")} <= set(listed)


def test_the_api_opens_on_the_main_function_and_has_the_paper(read):
    names = re.findall(r'<dt [^>]*id="lowloss\.(\w+)"', read("reference.html"))
    assert names[0] == "max_weight_matching"
    assert sorted(names) == lowloss.__all__
    names = re.findall(r'<dt [^>]*id="lowloss\.paper\.\w+\.(\w+)"', read("paper/contracted.html"))
    assert sorted(names) == sorted(contracted.__all__)
    assert names.index("sampled_matching") < names.index("contracted_matching")
    assert 'id="lowloss.paper.parameters.Parameters.practical"' in read("paper/parameters.html")
