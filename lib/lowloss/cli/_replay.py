"""``lowloss replay``."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import lowloss
from lowloss.cli._shared import (
    as_options,
    as_recorded,
    check_outputs,
    eps_option,
    json_option,
    print_result,
    reading_options,
    report_reading,
    say,
)

if TYPE_CHECKING:
    from lowloss.formats.reading import Options
    from lowloss.formats.rows import EdgeRows

_Trace = list[dict[str, int | float]]
_DEFAULT_ROWS = 1000
_PLOT_FORMATS = ("png", "pdf", "svg")


@click.command()
@click.argument("file")
@eps_option
@reading_options(
    "--matrix",
    "--two-sided",
    "--ignore",
    "--totals",
    "--zeros",
    "--weight",
    "--unweighted",
    "--combine",
    "--names",
)
@click.option(
    "--window",
    metavar="LENGTH",
    help="Read timed contacts, and weigh each pair by its total in this window, "
    "such as 3600 or 7d.",
)
@click.option(
    "--every",
    type=click.IntRange(min=1),
    metavar="N",
    help=f"Updates between rows of the trace.  [default: for about {_DEFAULT_ROWS} rows]",
)
@click.option("-o", "--output", metavar="TRACE", help="Write the trace as CSV or xlsx.")
@click.option(
    "--plot", metavar="IMAGE", help="Draw the trace, as PNG, PDF or SVG. Needs matplotlib."
)
@json_option
def replay(
    file: str,
    eps: float,
    strict: bool | None,
    window: str | None,
    every: int | None,
    output: str | None,
    plot: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Keep a matching through the updates in FILE ('-' for standard input)."""
    from lowloss.core.checks import check_eps
    from lowloss.formats.results.drawing import require_pyplot
    from lowloss.formats.results.output import check_table_name, write_table

    check_eps(eps, allow_zero=True)
    check_outputs(file, output, plot)
    if plot is not None:
        if _plot_format(plot) not in _PLOT_FORMATS:
            raise click.UsageError(
                f"--plot needs a file name ending in .png, .pdf or .svg, not {plot!r}"
            )
        require_pyplot()
    purpose = "updates" if window is None else "contacts"
    updates = _read(file, as_options(as_recorded(options), bool(strict), purpose=purpose), window)
    if output is not None:
        check_table_name(output)
    trace = _run(updates, eps, every or -(-len(updates.u) // _DEFAULT_ROWS))
    if output is not None:
        write_table(output, list(trace[0]), (list(row.values()) for row in trace))
    if plot is not None:
        _draw(trace, eps, plot)
    result = {key: trace[-1][key] for key in ("weight", "upper_bound", "ratio")}
    result |= {"lowest_ratio": min(row["ratio"] for row in trace), "updates": len(updates.u)}
    print_result(result, as_json, to_stderr=output == "-")


def _read(file: str, options: "Options", window: str | None) -> "EdgeRows":
    from lowloss.engine.weights import checked_weight
    from lowloss.formats.reading import counted
    from lowloss.formats.text.source import load
    from lowloss.formats.times import parse_duration
    from lowloss.formats.update_files import parse_contacts, parse_updates

    if window is not None:
        parse_duration(window)  # a mistake in it should not wait for a long file
    source = load(file, options)
    rows = parse_updates(source) if window is None else parse_contacts(source, window)
    if not len(rows.u):
        raise source.error("there are no updates")
    heaviest = rows.w.argmax()  # refused here by its labels; the matcher sees only numbers
    checked_weight(rows.labels[rows.u[heaviest]], rows.labels[rows.v[heaviest]], rows.w[heaviest])
    report_reading(source)
    say(
        f"{counted(len(rows.u), 'update')} on {counted(len(rows.labels), 'vertex', 'vertices')}, "
        f"with {counted(int((rows.w == 0).sum()), 'deletion')}; "
        f"left out {counted(int((rows.u == rows.v).sum()), 'loop')}"
    )
    return rows


def _run(updates: "EdgeRows", eps: float, every: int) -> _Trace:
    from tqdm import tqdm

    matcher, count, trace = lowloss.DynamicMatching(eps=eps), len(updates.u), []
    with tqdm(total=count, unit=" updates", unit_scale=True, disable=None, leave=False) as progress:
        for start in range(0, count, every):
            end = min(start + every, count)
            matcher.apply(updates.u[start:end], updates.v[start:end], updates.w[start:end])
            weight, bound = matcher.weight, matcher.upper_bound
            if weight == math.inf:
                matcher.matching()  # raises the error that a static solve gives
            time = {} if updates.times is None else {"time": updates.times[end - 1].item()}
            ratio = 1.0 if weight >= bound else min(weight / bound, math.nextafter(1, 0))
            trace.append(
                {"update": end, **time, "weight": weight, "upper_bound": bound, "ratio": ratio}
            )
            progress.update(end - start)
    return trace


def _plot_format(path: str) -> str:
    return Path(path).suffix.lower().removeprefix(".")


def _draw(trace: _Trace, eps: float, path: str) -> None:
    from matplotlib.figure import Figure

    from lowloss.formats.results.drawing import MATCHED_COLOUR
    from lowloss.formats.results.output import replacing

    column = {key: [row[key] for row in trace] for key in trace[0]}
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    weights, ratios = figure.subplots(2, sharex=True)
    weights.plot(
        column["update"], column["upper_bound"], color="#E69F00", linewidth=2.5, label="upper bound"
    )
    weights.plot(
        column["update"], column["weight"], color=MATCHED_COLOUR, linewidth=1, label="matching"
    )
    weights.set_ylabel("weight")
    ratios.plot(column["update"], column["ratio"], color=MATCHED_COLOUR, linewidth=1)
    ratios.axhline(1 - eps, color="black", linestyle="--", linewidth=1, label="promised ratio")
    ratios.set(xlabel="updates", ylabel="certified ratio")
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    with replacing(path) as stream:
        figure.savefig(stream, format=_plot_format(path), dpi=150)
