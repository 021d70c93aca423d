"""Options and messages that the subcommands have in common."""

import json
import math
import os
import warnings
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from lowloss.core.graph import WeightedGraph
    from lowloss.formats.reading import Options, Reading

eps_option = click.option(
    "--eps",
    type=float,
    default=0.01,
    show_default=True,
    help="The share of the optimum that may be given up; 0 is exact.",
)
# The options for reading, under the names that they have in `Options` and in a certificate.
_READING: dict[str, dict[str, Any]] = {
    "--matrix": {"is_flag": True, "help": "Read a table as a matrix of weights."},
    "--edges": {"is_flag": True, "help": "Read a table as one edge in each row."},
    "--two-sided": {
        "is_flag": True,
        "help": "Keep the two ends (or rows and columns) apart: worker 1 is not job 1.",
    },
    "--header/--no-header": {"help": "Whether a table's first row names its columns."},
    "--labels/--no-labels": {"help": "Whether a table's first column names its rows."},
    "--footer": {
        "type": click.IntRange(min=0),
        "metavar": "N",
        "help": "How many rows at the end of a table are notes.",
    },
    "--ignore": {
        "metavar": "NAME[,NAME]",
        "help": "Leave out the rows and columns of a table that have these names.",
    },
    "--totals/--no-totals": {"help": "Whether to leave out a row or column of totals."},
    "--zeros/--no-zeros": {"help": "Whether a weight of 0 is an edge, where such weights count."},
    "--columns": {
        "metavar": "U,V[,W[,TIME]]",
        "help": "An edge list's columns, by header name or by position from 0. A stream may add "
        "time=, action=, or start= with end= or duration=.",
    },
    "--weight": {"metavar": "NAME", "help": "The column or attribute that holds the weights."},
    "--unweighted": {"is_flag": True, "help": "Give every edge weight 1."},
    "--missing": {"metavar": "W", "help": "The weight of an edge whose weight is not filled in."},
    "--combine": {
        "type": click.Choice(["max", "min", "sum"]),
        "help": "What a repeated pair weighs.  [default: max, or min when minimising]",
    },
    "--sheet": {"metavar": "NAME", "help": "The sheet of a workbook.  [default: the first]"},
    "--names": {
        "metavar": "ATTRIBUTE",
        "help": "The node attribute that names the vertices in GraphML, GEXF or GML.",
    },
    "--encoding": {
        "metavar": "NAME",
        "help": "A legacy code page, such as cp1251. Unicode needs none.",
    },
    "--accept": {
        "metavar": "KIND[,KIND]",
        "help": "Confirm guesses that have no option of their own. A warning names the kind.",
    },
    "--strict": {"is_flag": True, "help": "Refuse the input in place of any warning."},
}
_SWITCHES = ("matrix", "edges", "header", "labels", "totals", "zeros", "unweighted")


def with_options(options: Mapping[str, Mapping[str, Any]]) -> Callable[[Any], Any]:
    def decorate(command: Any) -> Any:
        for flags, settings in reversed(list(options.items())):
            command = click.option(flags, **settings)(command)
        return command

    return decorate


def reading_options(*without: str) -> Callable[[Any], Any]:
    """An option that is not given is None, so that it is not recorded."""
    wanted = (flags for flags in _READING if flags.partition("/")[0] not in without)
    return with_options({flags: {"default": None} | _READING[flags] for flags in wanted})


json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print the result as one JSON object."
)


def say(message: str) -> None:
    click.echo(message, err=True)


def as_recorded(given: Mapping[str, Any]) -> dict[str, str]:
    """Return the options for reading that were given, as the text that a certificate records."""
    if given.get("unweighted") and given.get("weight") is not None:
        raise click.UsageError("give --weight or --unweighted, but not both")
    texts = {name: str(x).lower() if isinstance(x, bool) else str(x) for name, x in given.items()}
    return {name: texts[name] for name in sorted(given) if given[name] is not None}


def as_settings(recorded: Mapping[str, str]) -> dict[str, Any]:
    """Return the value that each recorded text stands for."""
    settings: dict[str, Any] = dict(recorded)
    for name, text in recorded.items():
        if name in _SWITCHES:
            settings[name] = text == "true"
        elif name in ("footer", "missing"):
            settings[name] = as_number(f"--{name}", text)
    return settings


def as_flags(settings: Mapping[str, Any]) -> str:
    from lowloss.formats.reading import Options, Reading

    flags = Reading(Options(caller="command")).spell(**settings)
    return flags if flags.isprintable() else ascii(flags)  # no text may hide the line that names it


def as_options(recorded: Mapping[str, str], strict: bool, **settings: Any) -> "Options":
    from lowloss.formats.reading import InputWarning, Options

    if strict:  # the solvers warn too; `main` puts the filters back
        warnings.simplefilter("error", InputWarning)
    settings |= as_settings(recorded)
    if settings.pop("unweighted", False):
        settings["weight"] = None
    settings["combine_given"] = "combine" in recorded
    return Options(**settings, strict=strict, caller="command").checked()


def as_number(option: str, text: str) -> int | float:
    """A whole number stays an integer, so that integer weights stay exact."""
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise click.UsageError(f"{option} needs a finite number, not {text!r}")
    return int(text) if text.strip().lstrip("+-").isdecimal() else number


def report_reading(reading: "Reading") -> None:
    if not reading.options.strict or not reading.doubts:
        say(f"{reading.name}: {'; '.join(reading.notes)}")
    reading.finish(lambda doubt: say(f"warning: {doubt.removeprefix(f'{reading.name}: ')}"))


def read_and_report(
    path: str, recorded: Mapping[str, str], objective: str, two_sided: bool, strict: bool
) -> "WeightedGraph":
    from lowloss.formats.convert import read_rows
    from lowloss.formats.reading import counted
    from lowloss.formats.rows import checked_graph

    minimize, signed = objective == "min_weight", objective != "max_weight"
    options = as_options(
        recorded,
        strict,
        combine="min" if minimize else "max",
        two_sided=two_sided,
        signed=signed,
        minimize=minimize,
    )
    reading, rows = read_rows(path, options)
    graph = checked_graph(reading, rows)
    report_reading(reading)
    left_out = graph.left_out
    sides = "" if graph.left is None else f" ({graph.left:,} + {graph.n - graph.left:,})"
    weights = "" if signed else f" and {counted(left_out.non_positive, 'weight')} <= 0"
    say(
        f"{counted(graph.n, 'vertex', 'vertices')}{sides}, {counted(graph.m, 'edge')}; left out "
        f"{counted(left_out.loops, 'loop')}{weights}; "
        f"{counted(left_out.repeated, 'repeated pair')} merged by {options.combine}"
    )
    return graph


def print_result(result: Mapping[str, Any], as_json: bool, to_stderr: bool = False) -> None:
    from lowloss.core.matching import format_ratio

    if as_json:
        endless = (math.inf, -math.inf)
        finite = {key: None if value in endless else value for key, value in result.items()}
        click.echo(json.dumps(finite), err=to_stderr)
        return
    for key, value in result.items():
        text = format_ratio(value, 6) if key.endswith("ratio") else value
        click.echo(f"{key.replace('_', ' ') + ':':<14} {text}", err=to_stderr)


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
