"""What the notebooks show: captioned figures, lines of the real source, and steppers."""

import inspect
import textwrap
from base64 import b64encode
from collections.abc import Iterable
from html import escape
from typing import Any

import pandas as pd
from IPython.display import Image, display
from matplotlib.figure import Figure

from lowloss.experiments.drawing.style import as_image, styled

Picture = Figure | Image


def show(picture: Picture, caption: str = "") -> None:
    """Show a figure above a caption, in Markdown, that says what to see in it."""
    display(_image(picture))
    if caption:
        _markdown(f"> {caption}")


def heart(code: Any, first: str | None = None, last: str | None = None) -> None:
    """Show the source of a function or class, from the line with ``first`` to that with ``last``.

    The default is to begin at the top and to end at the bottom.
    """
    lines = inspect.getsource(code).splitlines()
    start = 0 if first is None else _find(lines, first, 0, code)
    end = len(lines) if last is None else _find(lines, last, start, code) + 1
    source = textwrap.dedent("\n".join(lines[start:end]))
    module = code.__module__.removeprefix("lowloss.")
    _markdown(f"From `{code.__qualname__}` in `{module}`:\n\n```python\n{source}\n```")


def prose_table(table: pd.DataFrame) -> None:
    """Show a table of sentences in full, which pandas would cut short."""
    cells = table.astype(str).replace(r"([*_|<])", r"\\\1", regex=True)
    rows = [list(table.columns), ["---"] * table.shape[1], *cells.to_numpy().tolist()]
    _markdown("\n".join(f"| {' | '.join(row)} |" for row in rows))


def stepper(frames: Iterable[tuple[Picture, str]]) -> None:
    """Show (figure, plain-text caption) frames one at a time, with buttons and a slider.

    It needs no kernel and no script from outside, so it also works on the static site. Where
    scripts are stripped, as in a notebook that is not yet trusted, the frames scroll instead.
    """
    drawn = [(_image(picture), caption) for picture, caption in frames]
    if not drawn:
        raise ValueError("a stepper needs at least one frame")
    labels = [f"Frame {at} of {len(drawn)}. {text}" for at, (_, text) in enumerate(drawn, start=1)]
    hooks = [""] * (len(drawn) - 1) + [f' onload="{escape(_SET_UP)}"']
    pages = [
        _FRAME.format(png=b64encode(image.data).decode(), label=escape(label), hook=hook)
        for (image, _), label, hook in zip(drawn, labels, hooks, strict=True)
    ]
    html = _STEPPER.format(frames="".join(pages))
    display({"text/html": html, "text/plain": "\n".join(labels)}, raw=True)


def _image(picture: Picture) -> Image:
    with styled():
        return as_image(picture) if isinstance(picture, Figure) else picture


def _markdown(text: str) -> None:
    display({"text/markdown": text, "text/plain": text}, raw=True)


def _find(lines: list[str], text: str, start: int, code: Any) -> int:
    for number in range(start, len(lines)):
        if text in lines[number]:
            return number
    raise ValueError(f"no line of {code.__qualname__} holds {text!r}")


_STEPPER = '<div class="lowloss-stepper" style="max-height:32em;overflow-y:auto">{frames}</div>'
_FRAME = (
    '<div class="lowloss-frame"><p>{label}</p>'
    '<img src="data:image/png;base64,{png}" alt="{label}" style="max-width:100%"{hook}></div>'
)
# The last picture runs this when it loads. A script element could not find its own stepper, since
# JupyterLab keeps the cells that are out of view out of the page.
_SET_UP = """
const box = this.closest(".lowloss-stepper");
if (box.dataset.step) return;
const frames = [...box.querySelectorAll(".lowloss-frame")];
const bar = document.createElement("div");
bar.innerHTML = `<button>Back</button> <input type="range" aria-label="Frame" min="1"
  max="${frames.length}" style="vertical-align:middle"> <button>Next</button>`;
const [back, slider, next] = bar.children;
const go = (step) => {
  frames.forEach((frame, at) => { frame.style.display = at + 1 === step ? "" : "none"; });
  box.dataset.step = slider.value = step;
  back.disabled = step === 1;
  next.disabled = step === frames.length;
};
back.onclick = () => go(+slider.value - 1);
next.onclick = () => go(+slider.value + 1);
slider.oninput = () => go(+slider.value);
box.style.maxHeight = "none";
box.prepend(bar);
go(1);
"""
