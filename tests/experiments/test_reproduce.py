import nbformat
import pytest
from nbclient.exceptions import CellExecutionError

from lowloss.experiments.runner import execute
from lowloss.experiments.site import build_site


def write_notebook(path, *cells):
    nbformat.write(nbformat.v4.new_notebook(cells=list(cells)), path)
    return path


def test_executing_twice_gives_the_same_bytes(tmp_path):
    path = write_notebook(tmp_path / "a.ipynb", nbformat.v4.new_code_cell("print(6 * 7)"))
    execute(path)
    first = path.read_bytes()
    execute(path)
    assert b"42" in first
    assert path.read_bytes() == first


def test_a_failing_notebook_raises_and_is_left_as_it_was(tmp_path):
    path = write_notebook(tmp_path / "a.ipynb", nbformat.v4.new_code_cell("assert 1 > 2"))
    before = path.read_bytes()
    with pytest.raises(CellExecutionError):
        execute(path)
    assert path.read_bytes() == before


def test_the_site_links_pages_to_pages(tmp_path):
    first = write_notebook(
        tmp_path / "00_a.ipynb", nbformat.v4.new_markdown_cell("[on](01_b.ipynb)")
    )
    second = write_notebook(
        tmp_path / "01_b.ipynb", nbformat.v4.new_markdown_cell("# The $n$\n\n$|F| < 2$")
    )
    build_site([first, second], tmp_path / "site")
    assert '<a href="01_b.html">on</a>' in (tmp_path / "site" / "index.html").read_text("utf-8")
    assert '<a href="00_a.html">← 00_a</a>' in (tmp_path / "site" / "01_b.html").read_text("utf-8")
    page = (tmp_path / "site" / "01_b.html").read_text("utf-8")
    assert (page.count("<math "), page.count("<script")) == (2, 0)
