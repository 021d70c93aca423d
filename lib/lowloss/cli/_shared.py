"""Options and messages that the subcommands have in common."""

import json
import math
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING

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
    type=click.Choice(["max", "sum"]),
    help="What a repeated pair weighs.  [default: max]",
)
encoding_option = click.option(
    "--encoding", metavar="NAME", help="A legacy code page, such as cp1251. Unicode needs none."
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
    path: str, columns: str | None = None, combine: str = "max", encoding: str | None = None
) -> "WeightedGraph":
    from lowloss.formats.graph_files import parse_graph
    from lowloss.formats.text.source import counted, load

    source = load(path, encoding)
    graph = parse_graph(source, columns, combine)
    report_reading(source)
    left_out = graph.left_out
    say(
        f"{counted(graph.n, 'vertex', 'vertices')}, {counted(graph.m, 'edge')}; left out "
        f"{counted(left_out.loops, 'loop')} and {counted(left_out.non_positive, 'weight')} <= 0; "
        f"{counted(left_out.repeated, 'repeated pair')} merged by {combine}"
    )
    return graph


def print_result(result: Mapping[str, int | float], as_json: bool, to_stderr: bool = False) -> None:
    if as_json:
        finite = {key: value if value != math.inf else None for key, value in result.items()}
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
