"""Make plain `pytest --nbval` run the notebooks just as `make reproduce` does."""

import nbval.kernel
import pytest

from lowloss.experiments.harness.kernels import IsolatedKernel

nbval.kernel.KernelManager = IsolatedKernel  # nbval has no option for this


def pytest_collectstart(collector):
    """nbval compares every output's text. A table's or a stepper's HTML repeats that."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """nbval says that a cell wrote to stderr, but not what it wrote."""
    report = yield
    outputs = getattr(item, "test_outputs", None) or []
    written = "".join(each.text for each in outputs if each.get("name") == "stderr")
    if report.failed and written:
        report.sections.append(("The cell wrote to stderr", written))
    return report
