"""The commands behind ``make reproduce``, ``make study``, ``make figures`` and ``make site``."""

import os
import re
import shutil
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

import click
import pandas as pd
from nbclient.exceptions import CellExecutionError, DeadKernelError

from lowloss.experiments.harness.gallery import figure_names, redraw
from lowloss.experiments.harness.kernels import compile_all, kernel_environment
from lowloss.experiments.harness.long_runs import all_studies, run_study
from lowloss.experiments.harness.pages import generated_pages
from lowloss.experiments.harness.paths import (
    notebook_paths,
    project_root,
    results_folder,
    write_table,
    write_text,
    wrong_library,
)
from lowloss.experiments.harness.runner import execute
from lowloss.experiments.harness.statements import STATEMENTS
from lowloss.experiments.harness.verdicts import (
    MISSING,
    bad_claims,
    gather_claims,
    statement_verdicts,
    verdict_summary,
)

_jobs_option = click.option(
    "--jobs",
    type=click.IntRange(min=1),
    default=min(os.cpu_count() or 1, 4),
    help="How many to run at once.",
)


@click.group()
def main() -> None:
    """Rebuild the bundle's results. Run it inside a checkout."""
    try:
        reason = wrong_library(project_root())
    except FileNotFoundError as outside:
        reason = str(outside)
    if reason:
        raise click.ClickException(reason)


@main.command()
@click.argument("prefixes", nargs=-1)
@_jobs_option
def reproduce(prefixes: tuple[str, ...], jobs: int) -> None:
    """Execute the notebooks (those whose names start with PREFIXES), and print every verdict."""
    notebooks = [path for path in notebook_paths() if path.name.startswith(prefixes or "")]
    if not notebooks:
        raise click.UsageError(f"no notebook's name starts with {' or '.join(prefixes)}")
    kernel_environment()  # once, before the threads need it
    failed = []
    with ThreadPoolExecutor(jobs) as pool:
        runs = {pool.submit(_run, path): path for path in notebooks}
        try:
            for done, run in enumerate(as_completed(runs), start=1):
                seconds, error = run.result()
                outcome = "FAILED" if error else "ok"
                click.echo(f"[{done:2}/{len(runs)}] {runs[run].stem}: {outcome} ({seconds:.0f} s)")
                if error:
                    click.echo(error, err=True)
                    failed.append(runs[run].stem)
        finally:
            pool.shutdown(cancel_futures=True)  # so that Ctrl-C does not wait for the whole queue

    claims = gather_claims(results_folder() / "claims")
    write_table(results_folder() / "claims.csv", claims)
    _write_pages()
    verdicts = statement_verdicts(claims)
    if prefixes:
        made_here = claims[claims.notebook.isin([path.stem for path in notebooks])]
        verdicts = verdicts[verdicts.index.isin(made_here.statement)]
    for number, verdict in verdicts.items():
        click.echo(f"{number:<5} {verdict:<22} {STATEMENTS[str(number)].name}")
    click.echo(verdict_summary(claims))
    if failed:
        raise click.ClickException(f"these notebooks failed: {', '.join(sorted(failed))}")
    if verdicts.isin(["fails", MISSING]).any():
        raise click.ClickException("a statement fails, or one of its parts has no claim")


@main.command()
@click.argument("prefixes", nargs=-1)
@_jobs_option
@click.option("--keep", is_flag=True, help="Keep the finished jobs, for the next run to reuse.")
def study(prefixes: tuple[str, ...], jobs: int, keep: bool) -> None:
    """Make the long runs, and rerun each notebook's claims on other seeds.

    PREFIXES choose among the long runs' and the notebooks' names. A run that is stopped resumes.
    """
    studies = [each for each in all_studies() if each.name.startswith(prefixes or "")]
    if not studies:
        names = ", ".join(each.name for each in all_studies())
        raise click.UsageError(f"no study's name starts with {' or '.join(prefixes)}: try {names}")
    compile_all()
    cache, failures = project_root() / ".study", []
    for each in studies:
        table = run_study(each, cache, jobs)
        if each.target.parent.name == "seeds":
            failures += [
                f"seed {seed}: {_report(rows)}" for seed, rows in bad_claims(table).groupby("seed")
            ]
    _write_pages()  # the ledger's page says which claims were met on the other seeds
    if not keep:
        for each in studies:
            shutil.rmtree(cache / each.name)
    if failures:
        raise click.ClickException("\n".join(["some verdicts depend on the seed", *failures]))


@main.command()
def figures() -> None:
    """Redraw every figure from its saved table."""
    for name in figure_names():
        redraw(name)
        click.echo(f"figures/{name}.pdf, .png")
    _write_pages()


@main.command()
def site() -> None:
    """Render the manual and the notebooks, as last executed, into site/."""
    from lowloss.experiments.harness.site import build_site  # only this command needs Sphinx

    try:
        build_site(project_root(), project_root() / "site")
    except RuntimeError as failure:
        raise click.ClickException(str(failure)) from None
    click.echo("Open site/index.html")


@main.command("compile")
def compile_engine() -> None:
    """Fill Numba's cache, so that processes that start together need not each compile."""
    compile_all()


def _run(notebook: Path) -> tuple[float, str]:
    start = time.perf_counter()
    try:
        claims = execute(notebook)
    except (CellExecutionError, DeadKernelError) as failure:
        return time.perf_counter() - start, re.sub(r"\x1b\[[0-9;]*m", "", str(failure))
    saved = results_folder() / "claims" / f"{notebook.stem}.csv"
    if claims.empty:
        saved.unlink(missing_ok=True)
    else:
        write_table(saved, claims)
    return time.perf_counter() - start, _report(bad_claims(claims))


def _report(claims: pd.DataFrame) -> str:
    return "\n".join(
        f"{claim.statement} {claim.outcome}, at {claim.nearest} against {claim.bound}: "
        f"{claim.promise}"
        for claim in claims.itertuples()
    )


def _write_pages() -> None:
    for path, text in generated_pages(project_root()).items():
        write_text(path, text)


if __name__ == "__main__":
    main()
