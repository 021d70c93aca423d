"""``lowloss match`` and ``lowloss verify``."""

from typing import TYPE_CHECKING

import click

import lowloss
from lowloss.cli._shared import (
    check_outputs,
    columns_option,
    combine_option,
    encoding_option,
    eps_option,
    json_option,
    print_result,
    read_and_report,
    say,
)

if TYPE_CHECKING:
    from lowloss.core.graph import WeightedGraph
    from lowloss.core.matching import Matching


@click.command()
@click.argument("file")
@eps_option
@columns_option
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
    method: str,
    output: str | None,
    certificate: str | None,
    as_json: bool,
    **options: str | None,
) -> None:
    """Match the graph in FILE ('-' for standard input)."""
    from lowloss.core.checks import check_eps
    from lowloss.formats.results.certificates import write_certificate
    from lowloss.formats.results.output import write_csv

    check_eps(eps, allow_zero=method == "engine")
    check_outputs(file, output, certificate)
    reading = _given(options)
    matching = _solve(read_and_report(file, **reading), eps, method)
    if output is not None:
        rows = (
            (*edge, weight)
            for edge, weight in zip(matching.edges, matching.edge_weights, strict=True)
        )
        write_csv(output, ["u", "v", "weight"], rows)
    if certificate is not None:
        write_certificate(matching, certificate, reading)
    print_result(_summary(matching), as_json, to_stderr="-" in (output, certificate))


@click.command()
@click.argument("graph")
@click.argument("certificate")
@columns_option
@combine_option
@encoding_option
@json_option
def verify(graph: str, certificate: str, as_json: bool, **options: str | None) -> None:
    """Recheck a saved CERTIFICATE against the file GRAPH.

    GRAPH is read with the options that the certificate records, unless others are given.
    """
    from lowloss.formats.results.certificates import read_certificate

    if graph == certificate == "-":
        raise click.UsageError("only one of GRAPH and CERTIFICATE can be standard input")
    matching, saved = read_certificate(certificate)
    reading = {name: saved[name] for name in options if name in saved} | _given(options)
    try:
        lowloss.verify(read_and_report(graph, **reading), matching)
    except lowloss.VerificationError as failure:
        raise click.ClickException(f"not verified: {failure}") from None
    say("verified: the matching is valid, and the duals prove the upper bound")
    print_result(_summary(matching), as_json)


def _given(options: dict[str, str | None]) -> dict[str, str]:
    return {name: value for name, value in sorted(options.items()) if value is not None}


def _solve(graph: "WeightedGraph", eps: float, method: str) -> "Matching":
    if method == "engine":
        return lowloss.max_weight_matching(graph, eps)
    if method == "framework":
        say(f"the framework may lose up to eps * W * n = {eps * graph.max_weight * graph.n:.6g}")
        return lowloss.additive_matching(graph, eps)
    from lowloss.cited.duan_pettie import duan_pettie

    return duan_pettie(graph, eps)


def _summary(matching: "Matching") -> dict[str, int | float]:
    return {
        "weight": matching.weight,
        "upper_bound": matching.upper_bound,
        "ratio": matching.ratio,
        "matched_edges": len(matching),
    }
