"""nbval compares every output's text. A table's or a stepper's HTML repeats that, with images."""


def pytest_collectstart(collector):
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
