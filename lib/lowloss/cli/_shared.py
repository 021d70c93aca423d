"""Options and messages that the subcommands have in common."""

import json
import math
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from lowloss.core.graph import WeightedGraph
    from lowloss.formats.text.source import Source

eps_option = click.option(
    "--eps",
    type=float,
    default=0.01,
    show_default=True,
    help="The share of the optimum that may be given up; 0 is exact.",
)
columns_option = click.option(
    "--columns",
    metavar="U,V[,W[,TIME]]",
    help="An edge list's columns, by header name or by position from 0.",
)
combine_option = click.option(
    "--combine",
    type=click.Choice(["max", "min", "sum"]),
    help="What a repeated pair weighs.  [default: max, or min when minimising]",
)
encoding_option = click.option(
    "--encoding", metavar="NAME", help="A legacy code page, such as cp1251. Unicode needs none."
)
weight_option = click.option(
    "--weight", metavar="NAME", help="The column or attribute that holds the weights."
)
matrix_option = click.option(
    "--matrix", is_flag=True, help="Read a table as a matrix of weights, not as rows of edges."
)
two_sided_option = click.option(
    "--two-sided",
    is_flag=True,
    help="Keep the two ends (or rows and columns) apart: worker 1 is not job 1.",
)
json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print the result as one JSON object."
)


def say(message: str) -> None:
    click.echo(message, err=True)


def report_reading(source: "Source") -> None:
    say(f"{source.name}: {'; '.join(source.notes)}")
    for doubt in source.doubts:
        say(f"warning: {doubt}")


def read_and_report(
    path: str, reading: Mapping[str, str], objective: str, two_sided: bool
) -> "WeightedGraph":
    """``reading`` has the options that were given, in the form that a certificate records."""
    from lowloss.formats.graph_files import graph_of_rows, parse_rows
    from lowloss.formats.options import Options
    from lowloss.formats.text.source import counted, load

    minimize, signed = objective == "min_weight", objective != "max_weight"
    combine = reading.get("combine", "min" if minimize else "max")
    weight, matrix = reading.get("weight", "weight"), "matrix" in reading
    options = Options(reading.get("columns"), weight, matrix, two_sided, minimize)
    source = load(path, reading.get("encoding"))
    graph = graph_of_rows(source, parse_rows(source, options, combine == "sum"), combine, signed)
    report_reading(source)
    left_out = graph.left_out
    sides = "" if graph.left is None else f" ({graph.left:,} + {graph.n - graph.left:,})"
    weights = "" if signed else f" and {counted(left_out.non_positive, 'weight')} <= 0"
    say(
        f"{counted(graph.n, 'vertex', 'vertices')}{sides}, {counted(graph.m, 'edge')}; left out "
        f"{counted(left_out.loops, 'loop')}{weights}; "
        f"{counted(left_out.repeated, 'repeated pair')} merged by {combine}"
    )
    return graph


def print_result(result: Mapping[str, Any], as_json: bool, to_stderr: bool = False) -> None:
    if as_json:
        endless = (math.inf, -math.inf)
        finite = {key: None if value in endless else value for key, value in result.items()}
        click.echo(json.dumps(finite), err=to_stderr)
        return
    for key, value in result.items():
        # A proven ratio is rounded down, so that 1.000000 means optimal.
        text = f"{math.floor(value * 1e6) / 1e6:.6f}" if key.endswith("ratio") else value
        click.echo(f"{key.replace('_', ' ') + ':':<15}{text}", err=to_stderr)


def check_outputs(source: str, *outputs: str | None) -> None:
    """Refuse, before any long work, outputs that would replace the input or cannot be written."""
    given = [path for path in outputs if path is not None]
    places = [path if path == "-" else os.path.realpath(path) for path in given]
    if len(set(places)) < len(places):
        raise click.UsageError("two outputs would go to the same place")
    for path, place in zip(given, places, strict=True):
        if path == "-":
            continue
        if (
            source != "-"
            and os.path.exists(source)
            and os.path.exists(path)
            and os.path.samefile(path, source)
        ):
            raise click.UsageError(f"{path} is the input file; choose another name for the output")
        if os.path.isdir(place):
            raise click.UsageError(f"{path!r} is a folder; give the name of a file")
        if not os.path.exists(path) and not os.path.isdir(os.path.dirname(place)):
            raise click.UsageError(f"cannot write {path}: its folder does not exist")
