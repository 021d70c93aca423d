import nbformat
import pytest
from nbclient.exceptions import CellExecutionError

from lowloss.experiments.harness.runner import execute, try_settings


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


def test_what_the_site_folds_is_folded_in_jupyterlab(tmp_path):
    tags = [[], ["hide-input"], ["hide-cell"]]
    cells = [nbformat.v4.new_code_cell("1", metadata={"tags": each}) for each in tags]
    execute(path := write_notebook(tmp_path / "a.ipynb", *cells))
    flags = [sorted(cell.metadata.get("jupyter", [])) for cell in nbformat.read(path, 4).cells]
    assert flags == [[], ["source_hidden"], ["outputs_hidden", "source_hidden"]]


@pytest.mark.parametrize(
    "code", ["assert 0, 6 * 707", "import warnings; warnings.warn(f'{6 * 707}')"]
)
def test_a_failing_notebook_raises_and_is_left_as_it_was(tmp_path, code):
    path = write_notebook(tmp_path / "a.ipynb", nbformat.v4.new_code_cell(code))
    before = path.read_bytes()
    with pytest.raises(CellExecutionError, match="4242"):
        execute(path)
    assert path.read_bytes() == before


def test_other_settings_reach_the_cells_and_change_no_file(tmp_path):
    code = "SEED = 0\nimport os\nassert SEED == 3 and not os.environ['LOWLOSS_SAVE_FIGURES']"
    path = write_notebook(tmp_path / "a.ipynb", nbformat.v4.new_code_cell(code))
    before = path.read_bytes()
    assert try_settings(path, SEED=3).empty
    assert path.read_bytes() == before
    with pytest.raises(ValueError, match="no setting EPS"):
        try_settings(path, EPS=0.1)
