import pytest

from lowloss.formats import as_graph


@pytest.fixture
def saved(tmp_path):
    """Write text or bytes to a file, and return its path."""

    def save(content, name="graph.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def seen():
    """Return the edges that a matcher gets: by sorted pair, or as (left, right) on two sides."""

    def edges(graph, *arguments, two_sided=False, **options):
        read = as_graph(graph, *arguments, two_sided=two_sided, **options)
        order = sorted if read.left is None else list
        return {tuple(order([read.labels[u], read.labels[v]])): w for u, v, w in read.edges()}

    return edges
