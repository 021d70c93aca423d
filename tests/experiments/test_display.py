import os
import shutil
import subprocess

import pandas as pd
import pytest
from matplotlib.figure import Figure

from lowloss.experiments.drawing import display
from lowloss.experiments.harness import gallery
from lowloss.experiments.harness.kernels import scratch_folder
from lowloss.experiments.harness.paths import FIGURES_VARIABLE

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
CLICKS = """<script>
window.onload = () => {
const [back, slider, next] = document.querySelector(".lowloss-stepper").firstChild.children;
const frames = [...document.querySelectorAll(".lowloss-frame")];
const seen = () => frames.filter((f) => f.offsetHeight).map((f) => f.innerText.trim()).join("+");
document.title = [null, next, next, next, back].map((b) => (b?.click(), seen().slice(-1))).join("");
};
</script>"""


@pytest.fixture
def shown(monkeypatch):
    outputs = []
    monkeypatch.setattr(display, "display", lambda output, **_: outputs.append(output))
    return outputs


def example():
    before = 1
    during = before + 1
    return during


def test_heart_shows_the_lines_asked_for_and_refuses_lines_that_are_gone(shown):
    display.heart(example, first="during =", last="during")
    assert shown[0]["text/markdown"].endswith("```python\nduring = before + 1\n```")
    with pytest.raises(ValueError, match="no line of example holds 'after'"):
        display.heart(example, first="after")


@pytest.mark.parametrize("saving", ["", "1"])
def test_a_figure_is_saved_only_when_that_is_asked_for(shown, saving, tmp_path, monkeypatch):
    table = pd.concat([gallery.stored("stack")] * 2)
    for folder in ("lib/lowloss", "notebooks", "figures"):
        (tmp_path / folder).mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(FIGURES_VARIABLE, saving)
    gallery.publish("stack", table)
    assert "How the reductions stack" in shown[1]["text/plain"]
    assert len(list(tmp_path.rglob("stack.*"))) == (3 if saving else 0)


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_a_stepper_steps_in_a_browser(shown, tmp_path):
    display.stepper((Figure(figsize=(1, 1)), name) for name in "abc")
    page = tmp_path / "page.html"
    page.write_text(shown[0]["text/html"] + CLICKS)
    quiet = "gpu quic background-networking component-update sync".split()  # noqa: SIM905
    flags = ["--headless", "--no-first-run", *(f"--disable-{feature}" for feature in quiet)]
    flags.append("--no-sandbox")  # the page is our own, and neither root nor CI may have one
    command = [
        CHROMIUM,
        *flags,
        f"--user-data-dir={tmp_path / 'user'}",
        "--dump-dom",
        page.as_uri(),
    ]
    own = os.environ | dict.fromkeys(["HOME", "TMPDIR"], str(scratch_folder()))
    result = subprocess.run(command, capture_output=True, text=True, timeout=120, env=own)
    assert "<title>abccb</title>" in result.stdout, result.stderr
