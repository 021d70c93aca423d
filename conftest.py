import pytest

from lowloss.experiments.harness.paths import wrong_library


def pytest_configure(config):
    if reason := wrong_library(config.rootpath):
        raise pytest.UsageError(reason)
    if getattr(config.option, "dist", None) == "load":
        config.option.dist = "loadscope"  # with -n, a notebook's cells must stay in one process
