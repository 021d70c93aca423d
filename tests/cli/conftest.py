import shlex
import shutil

import pytest

from lowloss.cli import main
from lowloss.experiments.harness.paths import project_root


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Run a command line in a scratch folder that has the samples: (status, stdout, stderr)."""
    shutil.copytree(project_root() / "data" / "samples", tmp_path / "data" / "samples")
    monkeypatch.chdir(tmp_path)

    def run(line):
        with pytest.raises(SystemExit) as ending:
            main(shlex.split(line))
        return ending.value.code, *capsys.readouterr()

    return run
