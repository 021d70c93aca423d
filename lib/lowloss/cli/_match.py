"""``lowloss match`` and ``lowloss verify``."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

import lowloss
from lowloss.cli._shared import (
    as_flags,
    as_number,
    as_options,
    as_recorded,
    as_settings,
    check_outputs,
    eps_option,
    json_option,
    print_result,
    read_and_report,
    reading_options,
    say,
    with_options,
)

if TYPE_CHECKING:
    from lowloss.core.graph import WeightedGraph
    from lowloss.core.matching import Matching, Objective

_NAMES_SHOWN = 10
_PROVEN = {
    "max_weight": "the duals prove the upper bound on the weight of every matching",
    "max_cardinality": "the matching has most edges, and the duals prove the upper bound on the "
    "weight of every such matching",
    "min_weight": "the matching has most edges, and the duals prove the lower bound on the weight "
    "of every such matching",
}


_OBJECTIVE: dict[str, dict[str, Any]] = {
    "--minimize": {"is_flag": True, "help": "Pair as many as possible, at the least total weight."},
    "--max-cardinality": {
        "is_flag": True,
        "help": "Pair as many as possible, at the greatest total weight.",
    },
    "--perfect": {"is_flag": True, "help": "Pair everyone, or fail."},
    "--unmatched-cost": {
        "metavar": "C",
        "help": "Minimise the weights of the pairs plus C for each vertex that is left out.",
    },
}


@click.command()
@click.argument("file")
@eps_option
@with_options(_OBJECTIVE)
@reading_options()
@click.option(
    "--method",
    type=click.Choice(["engine", "framework", "duan-pettie"]),
    default="engine",
    show_default=True,
    help="The fast certified engine; the paper's framework, whose error is additive; "
    "or Duan and Pettie's algorithm.",
)
@click.option("-o", "--output", metavar="OUT", help="Write the matched edges, as CSV or xlsx.")
@click.option("--certificate", metavar="FILE", help="Save the result and its proof, for 'verify'.")
@json_option
def match(
    file: str,
    eps: float,
    minimize: bool,
    max_cardinality: bool,
    perfect: bool,
    unmatched_cost: str | None,
    two_sided: bool | None,
    strict: bool | None,
    method: str,
    output: str | None,
    certificate: str | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Match the graph in FILE ('-' for standard input).

    By default the heaviest matching is sought, within --eps. The other objectives are exact.
    """
    from lowloss.core.checks import check_eps
    from lowloss.formats.results.certificates import write_certificate
    from lowloss.formats.results.output import check_table_name, write_table

    objective, cost = _objective(minimize, max_cardinality, perfect, unmatched_cost)
    if objective != "max_weight" and method != "engine":
        raise click.UsageError(
            "--minimize, --max-cardinality, --perfect and --unmatched-cost need --method engine"
        )
    check_eps(eps, allow_zero=method == "engine")
    check_outputs(file, output, certificate)
    reading = as_recorded(options)
    graph = read_and_report(file, reading, objective, bool(two_sided), bool(strict))
    if output is not None:
        check_table_name(output)
    if objective == "min_weight":
        matching = lowloss.min_weight_matching(graph, perfect=perfect, unmatched_cost=cost)
    elif method == "engine":
        matching = lowloss.max_weight_matching(
            graph, eps, maxcardinality=max_cardinality, perfect=perfect
        )
    else:
        matching = _solve_slowly(graph, eps, method)
    if output is not None:
        rows = (
            (*edge, weight)
            for edge, weight in zip(matching.edges, matching.edge_weights, strict=True)
        )
        write_table(output, ["u", "v", "weight"], rows)
    if certificate is not None:
        write_certificate(matching, certificate, reading)
    _report(matching, graph, as_json, to_stderr="-" in (output, certificate))


@click.command()
@click.argument("graph")
@click.argument("certificate")
@click.option(
    "--as-given",
    is_flag=True,
    help="Take nothing from the certificate: the problem is the one that 'match' would solve "
    "with these options.",
)
@with_options(_OBJECTIVE)
@reading_options()
@json_option
def verify(
    graph: str,
    certificate: str,
    as_given: bool,
    minimize: bool,
    max_cardinality: bool,
    perfect: bool,
    unmatched_cost: str | None,
    two_sided: bool | None,
    strict: bool | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Recheck a saved CERTIFICATE against the file GRAPH.

    State the problem with the options of 'match'. What you leave unsaid is taken from the
    certificate, and named. For someone else's certificate, give --as-given.
    """
    from lowloss.core.verification import unlike_vertices
    from lowloss.formats.results.certificates import read_certificate
    from lowloss.formats.results.checking import Stated, on_both_sides

    if graph == certificate == "-":
        raise click.UsageError("only one of GRAPH and CERTIFICATE can be standard input")
    objective, cost = _objective(minimize, max_cardinality, perfect, unmatched_cost)
    stated = Stated(
        bool(two_sided) if as_given else two_sided,
        objective if as_given or objective != "max_weight" else None,
        cost,
        perfect,
    )
    matching, recorded = read_certificate(certificate)
    given = as_recorded(options)
    recorded = _unsaid({x: recorded[x] for x in sorted(options) if x in recorded}, given)
    reading = {} if as_given else recorded
    try:
        stated.check_claims(matching)
        edges = read_and_report(
            graph, reading | given, matching.objective, matching.two_sided, bool(strict)
        )
        stated.check_proof(edges, matching)
    except ValueError as failure:
        hint = f"; the certificate records {as_flags(as_settings(recorded))}" if recorded else ""
        raise click.ClickException(f"not verified: {failure}{hint}") from None
    if unlike := unlike_vertices(edges, matching):
        say(f"warning: {unlike}; the result below is for the graph's own vertices")

    taken = as_settings(reading)
    if stated.two_sided is None and matching.two_sided:
        taken["two_sided"] = True
        if twice := on_both_sides(edges):
            say(f"warning: {twice}; give --two-sided to confirm, or else --as-given")
    if stated.objective is None and matching.unmatched_cost is not None:
        taken["unmatched_cost"] = matching.unmatched_cost
    elif stated.objective is None and matching.objective != "max_weight":
        taken["minimize" if matching.objective == "min_weight" else "max_cardinality"] = True
    say(f"verified for the objective {matching.objective}: {_proven(matching)}")
    if taken:
        say(
            f"taken from the certificate, not from you: {as_flags(taken)}; "
            "repeat these options to confirm them, or else give --as-given"
        )
    _report(matching, edges, as_json, from_certificate=taken)


def _unsaid(recorded: dict[str, str], given: dict[str, str]) -> dict[str, str]:
    """Return the recorded options for reading that the caller has neither given nor overruled."""
    try:
        as_options(recorded, strict=False)
    except (ValueError, TypeError, click.UsageError) as failure:
        raise ValueError(f"the certificate's 'reading' is damaged: {failure}") from None
    said = set(given)
    for rivals in (("weight", "unweighted"), ("matrix", "edges"), ("matrix", "columns")):
        if not given.keys().isdisjoint(rivals):
            said.update(rivals)
    return {name: text for name, text in recorded.items() if name not in said}


def _proven(matching: "Matching") -> str:
    if matching.unmatched_cost is None:
        return _PROVEN[matching.objective]
    return (
        "the duals prove the lower bound on the weight of every matching plus "
        f"{matching.unmatched_cost} for each unmatched vertex"
    )


def _objective(
    minimize: bool, max_cardinality: bool, perfect: bool, unmatched_cost: str | None
) -> "tuple[Objective, int | float | None]":
    """Return what the options ask for, and the cost of an unmatched vertex."""
    from lowloss.core.checks import check_unmatched_cost

    if unmatched_cost is None:
        most: Objective = "max_cardinality" if max_cardinality or perfect else "max_weight"
        return "min_weight" if minimize else most, None
    if max_cardinality or perfect:
        other = "--perfect" if perfect else "--max-cardinality"
        raise click.UsageError(
            f"--unmatched-cost lets vertices stay unmatched, and {other} does not; give one of them"
        )
    if (cost := as_number("--unmatched-cost", unmatched_cost)) < 0:
        raise click.UsageError(f"--unmatched-cost must be 0 or more, not {unmatched_cost}")
    return "min_weight", check_unmatched_cost(cost)


def _solve_slowly(graph: "WeightedGraph", eps: float, method: str) -> "Matching":
    if method == "framework":
        say(f"the framework may lose up to eps * W * n = {eps * graph.max_weight * graph.n:.6g}")
        return lowloss.additive_matching(graph, eps)
    from lowloss.cited.duan_pettie import duan_pettie

    return duan_pettie(graph, eps)


def _report(
    matching: "Matching",
    graph: "WeightedGraph",
    as_json: bool,
    to_stderr: bool = False,
    **only_in_json: Any,
) -> None:
    bound = "lower_bound" if matching.objective == "min_weight" else "upper_bound"
    cost = matching.unmatched_cost
    result: dict[str, Any] = {
        "weight": matching.weight,
        **({} if cost is None else {"unmatched_cost": cost, "total": matching.upper_bound}),
        bound: getattr(matching, bound),
        "ratio": matching.ratio,
        "matched_edges": len(matching),
    }
    # A certificate need not list every vertex, so the graph is asked.
    unmatched = replace(
        matching, certificate=None, _vertices=graph.labels, _left=graph.left
    ).unmatched
    if as_json:
        sought = {"objective": matching.objective, "two_sided": matching.two_sided}
        print_result(result | {"unmatched": unmatched} | sought | only_in_json, as_json, to_stderr)
        return
    print_result(result, as_json, to_stderr)
    if matching.two_sided:
        listing = f"first side {_listing(unmatched[0])}; second side {_listing(unmatched[1])}"
    else:
        listing = _listing(unmatched)
    # Scripts rely on the four lines of a plain match, so there this is a remark.
    print_result({"unmatched": listing}, as_json, to_stderr or matching.objective == "max_weight")


def _listing(vertices: list[Any]) -> str:
    names = ", ".join(map(repr, vertices[:_NAMES_SHOWN]))
    more = ", ...; --json lists all" * (len(vertices) > _NAMES_SHOWN)
    return f"{len(vertices)} ({names}{more})" if vertices else "0"
