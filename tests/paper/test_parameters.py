from dataclasses import asdict
from fractions import Fraction

from lowloss.paper.parameters import Parameters


def test_the_papers_constants_are_the_powers_that_it_states():
    eps = Fraction(1, 4)
    inner = eps**6  # the search's own eps; its h is the square of that
    assert asdict(Parameters.paper(0.25)) == {
        "resolution": 1 / eps,
        "blossom_limit": eps**-2,
        "depth_limit": 3 / inner,
        "size_limit": 6 / inner**2 + 1,
        "round_limit": 72 / inner**3,
        "small_answer": inner**13,
        "few_removed": inner**4,
        "sample_limit": None,
        "black_box_eps": eps**85,
        "lazy_share": eps,
        "class_interval": 2,
        "class_padding": 1 / eps,
        "class_eps": eps**6,
        "buckets_per_edge": eps**-3,
        "partitions": eps**-6,
    }
