"""An oracle for the contracted graph in one query. This is not the paper's Algorithm 2.

Ask about all the vertices of the blossoms at once, and keep one edge of the answer for each
blossom. A kept edge rules out at most 2 (gamma - 1) others, so an (alpha, beta)-oracle gives
alpha / (2 gamma - 1) of the largest matching, less beta n, and nothing is left to chance.

This needs every blossom to be on one side only; otherwise the whole answer may lie inside blossoms.
The paper's search puts blossoms on both sides, and so has to sample (`lowloss.paper.contracted`).
With the practical parameters ours never does, and it asks in this way alone.
"""

import numpy as np

from lowloss.paper.oracles import Answer, Asks, InducedQuery, Vertices, packed

__all__ = ["match_whole_blossoms"]


def match_whole_blossoms(
    left: Vertices, right: Vertices, name_of: Vertices
) -> Asks[tuple[Answer, int]]:
    """Return edges of G that match blossoms, and the size of the answer that they were kept from.

    ``name_of`` gives, for each vertex, the one vertex after which its blossom is named.
    """
    answer = yield InducedQuery(packed(left), packed(right))
    if not answer:
        return [], 0
    used_left: set[int] = set()
    used_right: set[int] = set()
    kept = []
    for edge, (a, b) in zip(answer, name_of[np.array(answer)].tolist(), strict=True):
        if a != b and a not in used_left and b not in used_right:
            used_left.add(a)
            used_right.add(b)
            kept.append(edge)
    return kept, len(answer)
