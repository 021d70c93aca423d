"""``lowloss match`` and ``lowloss verify``."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

import lowloss
from lowloss.cli._shared import (
    check_outputs,
    columns_option,
    combine_option,
    encoding_option,
    eps_option,
    json_option,
    matrix_option,
    print_result,
    read_and_report,
    say,
    two_sided_option,
    weight_option,
)

if TYPE_CHECKING:
    from lowloss.core.graph import WeightedGraph
    from lowloss.core.matching import Matching

_NAMES_SHOWN = 10
_PROVEN = {
    "max_weight": "the matching is valid, and the duals prove the upper bound",
    "max_cardinality": "the matching has most edges, and the duals prove the upper bound",
    "min_weight": "the matching has most edges, and the duals prove the lower bound",
}


@click.command()
@click.argument("file")
@eps_option
@click.option(
    "--minimize", is_flag=True, help="Pair as many as possible, at the least total weight. Exact."
)
@click.option(
    "--max-cardinality",
    is_flag=True,
    help="Pair as many as possible, at the greatest total weight. Exact.",
)
@click.option("--perfect", is_flag=True, help="Pair everyone, or fail if that cannot be done.")
@columns_option
@weight_option
@matrix_option
@two_sided_option
@combine_option
@encoding_option
@click.option(
    "--method",
    type=click.Choice(["engine", "framework", "duan-pettie"]),
    default="engine",
    show_default=True,
    help="The fast certified engine; the paper's framework, whose error is additive; "
    "or Duan and Pettie's algorithm.",
)
@click.option("-o", "--output", metavar="OUT", help="Write the matched edges as CSV.")
@click.option("--certificate", metavar="FILE", help="Save the result and its proof, for 'verify'.")
@json_option
def match(
    file: str,
    eps: float,
    minimize: bool,
    max_cardinality: bool,
    perfect: bool,
    two_sided: bool,
    method: str,
    output: str | None,
    certificate: str | None,
    as_json: bool,
    **options: str | bool | None,
) -> None:
    """Match the graph in FILE ('-' for standard input)."""
    from lowloss.core.checks import check_eps
    from lowloss.formats.results.certificates import write_certificate
    from lowloss.formats.results.output import write_csv

    most = "max_cardinality" if max_cardinality or perfect else "max_weight"
    objective = "min_weight" if minimize else most
    if objective != "max_weight" and method != "engine":
        raise click.UsageError("--minimize, --max-cardinality and --perfect need --method engine")
    check_eps(eps, allow_zero=method == "engine")
    check_outputs(file, output, certificate)
    reading = _given(options)
    graph = read_and_report(file, reading, objective, two_sided)
    if minimize:
        matching = lowloss.min_weight_matching(graph, perfect=perfect)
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
        write_csv(output, ["u", "v", "weight"], rows)
    if certificate is not None:
        write_certificate(matching, certificate, reading)
    _report(matching, graph, as_json, to_stderr="-" in (output, certificate))


@click.command()
@click.argument("graph")
@click.argument("certificate")
@columns_option
@weight_option
@matrix_option
@two_sided_option
@combine_option
@encoding_option
@json_option
def verify(
    graph: str, certificate: str, two_sided: bool, as_json: bool, **options: str | bool | None
) -> None:
    """Recheck a saved CERTIFICATE against the file GRAPH.

    GRAPH is read with the options that the certificate records, unless others are given.
    The certificate also says what was sought, so --minimize and the like are not repeated.
    """
    from lowloss.formats.results.certificates import read_certificate

    if graph == certificate == "-":
        raise click.UsageError("only one of GRAPH and CERTIFICATE can be standard input")
    matching, saved = read_certificate(certificate)
    reading = {name: saved[name] for name in options if name in saved} | _given(options)
    if two_sided and not matching.two_sided:
        raise click.ClickException("not verified: the certificate is not about two sides")
    edges = read_and_report(graph, reading, matching.objective, matching.two_sided)
    try:
        lowloss.verify(edges, matching)
    except lowloss.VerificationError as failure:
        raise click.ClickException(f"not verified: {failure}") from None
    say(f"verified: {_PROVEN[matching.objective]}")
    _report(matching, edges, as_json)


def _given(options: dict[str, str | bool | None]) -> dict[str, str]:
    given = {name: value for name, value in sorted(options.items()) if value not in (None, False)}
    return {name: value if isinstance(value, str) else "true" for name, value in given.items()}


def _solve_slowly(graph: "WeightedGraph", eps: float, method: str) -> "Matching":
    if method == "framework":
        say(f"the framework may lose up to eps * W * n = {eps * graph.max_weight * graph.n:.6g}")
        return lowloss.additive_matching(graph, eps)
    from lowloss.cited.duan_pettie import duan_pettie

    return duan_pettie(graph, eps)


def _report(
    matching: "Matching", graph: "WeightedGraph", as_json: bool, to_stderr: bool = False
) -> None:
    bound = "lower_bound" if matching.objective == "min_weight" else "upper_bound"
    result: dict[str, Any] = {
        "weight": matching.weight,
        bound: getattr(matching, bound),
        "ratio": matching.ratio,
        "matched_edges": len(matching),
    }
    # A certificate need not list every vertex, so the graph is asked.
    unmatched = replace(
        matching, certificate=None, _vertices=graph.labels, _left=graph.left
    ).unmatched
    if as_json:
        print_result(result | {"unmatched": unmatched}, as_json, to_stderr)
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
