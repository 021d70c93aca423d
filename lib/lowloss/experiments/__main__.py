"""The commands behind ``make reproduce``, ``make figures`` and ``make site``."""

import os
import re
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

import click
from nbclient.exceptions import CellExecutionError, DeadKernelError

import lowloss
from lowloss.experiments.gallery import figure_names, redraw
from lowloss.experiments.ledger import merge_claims
from lowloss.experiments.pages import generated_pages, statement_verdicts, verdict_summary
from lowloss.experiments.paths import project_root, results_folder, write_text
from lowloss.experiments.runner import execute
from lowloss.experiments.site import build_site


@click.group()
def main() -> None:
    """Rebuild the bundle's results. Run it inside a checkout."""


@main.command()
@click.argument("prefixes", nargs=-1)
@click.option(
    "--jobs",
    type=click.IntRange(min=1),
    default=min(os.cpu_count() or 1, 4),
    help="Notebooks to run at once.",
)
def reproduce(prefixes: tuple[str, ...], jobs: int) -> None:
    """Execute the notebooks (those whose names start with PREFIXES), and print every verdict."""
    notebooks = [path for path in _notebooks() if path.name.startswith(prefixes or "")]
    if not notebooks:
        raise click.UsageError(f"no notebook's name starts with {' or '.join(prefixes)}")
    _compile_engine()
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

    claims = merge_claims(results_folder())
    _write_pages()
    for claim in claims.itertuples():
        click.echo(f"{claim.statement:<5} {claim.verdict:<22} {claim.promise}")
    click.echo(verdict_summary(claims))
    if failed:
        raise click.ClickException(f"these notebooks failed: {', '.join(sorted(failed))}")
    if statement_verdicts(claims).isin(["fails", "missing"]).any():
        raise click.ClickException("a statement fails, or has no claim")


@main.command()
def figures() -> None:
    """Redraw every figure from its saved table."""
    for name in figure_names():
        redraw(name)
        click.echo(f"figures/{name}.pdf, .png")
    _write_pages()


@main.command()
def site() -> None:
    """Render the notebooks, as last executed, into site/."""
    build_site(_notebooks(), project_root() / "site")
    click.echo("Open site/index.html")


@main.command("compile")
def compile_engine() -> None:
    """Fill Numba's cache, so that no notebook's output has the notice of a first compilation."""
    _compile_engine()


def _compile_engine() -> None:
    lowloss.max_weight_matching([(0, 1, 1)])
    lowloss.DynamicMatching().insert(0, 1, 1)


def _notebooks() -> list[Path]:
    return sorted((project_root() / "notebooks").glob("*.ipynb"))


def _run(notebook: Path) -> tuple[float, str]:
    start, error = time.perf_counter(), ""
    try:
        execute(notebook)
    except (CellExecutionError, DeadKernelError) as failure:
        error = re.sub(r"\x1b\[[0-9;]*m", "", str(failure))
    return time.perf_counter() - start, error


def _write_pages() -> None:
    for path, text in generated_pages(project_root()).items():
        write_text(path, text)


if __name__ == "__main__":
    main()
