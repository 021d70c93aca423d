"""The paper, one module for each lemma. Each opens with its statement and our departures from it.

Start with `in_one_file`: Theorem 6.5 in plain Python, to read from the top and to copy. It is a
text, and none of its names is promised.

The five lemmas that most readers come for are starred; each has an example in its module.

A static graph, through an oracle (Sections 4 and 5, Appendix B)
    oracles            Definition 4.1: induced matching oracles, and the loop that asks them
  * extension          Definition 4.2: one bipartite graph that holds every tight subgraph
    search             Lemma 5.5, Appendix B: alternating trees, grown by queries alone
  * contracted         Algorithm 2, Lemma 5.11: an oracle for the contracted graph, by sampling
    whole_blossoms     not in the paper: the same oracle in one query, as the practical run asks
    tight              5.9, 5.10, 5.12, 5.13: a round's tight subgraph, read from the extension
    framework          Algorithm 1, 5.6 to 5.8: the primal-dual rounds
    relaxation         Property 5.1, Lemma 5.2: a checker for the framework's invariant
    additive           Lemma 4.3: all of the above, as `lowloss.additive_matching`

A changing graph, through a black box (Section 6)
    lazy               Lemma 6.1: rebuild only when the updates may have cost too much
    auxiliary          Lemma 6.2: a dynamic bipartite matcher as the oracle
    dynamic_additive   the two together, under the framework: a dynamic additive matcher
    reduction          Theorems 6.5 and 6.6: the whole stack, as `lowloss.ReductionMatching`

From additive to multiplicative error (Lemma 3.3, Appendix A)
  * sparsification     A.1 to A.3: hash the vertices, so that n is near the matching's size
    buckets            one hashing: a matcher on the graph of its buckets
    maximal_matching   the estimate of the matching's size
    weight_classes     A.4: split the weights into narrow classes
    multiplicative     Lemma 3.3: the two together

Updates known in advance (1.6, 1.7, 6.7)
    isolation          the two random steps that find edges with matrix products
  * product_oracle     Lemma 6.7: one oracle for many similar graphs
    batched_products   the same on sparse graphs, fast, and with its work counted
    lock_step          many snapshots matched together, so that they share the products
    rehearsal          Lemma 3.3 for a matcher that must be told its updates first
    offline            1.6 and 1.7, as `lowloss.offline_matchings`

Online matrix-vector multiplication (Section 7, Theorem 1.9)
    omv.problems       Definitions 7.1 to 7.3
    omv.decremental    Algorithm 3, Lemma 7.5: decremental OMv from decremental matching
  * omv.rebuilding     Lemma 7.4: fully dynamic OMv from decremental OMv
    omv.oracle         7.6: an induced matching oracle from approximate OMv
    omv.matching       7.6, 1.9: fully dynamic matching from OMv, and the whole chain
    omv.converse       7.6, the other way: OMv from matching

Shared by all
    parameters         every constant, the paper's beside the practical one
    labelled           the caller's labels, beside the numbered vertices

The algorithms that the paper cites are in `lowloss.cited`. The protocols that a black box of your
own implements are exported here. Nothing in this package is compiled; Numba is loaded only when one
of the default black boxes is built.
"""

from lowloss.cited.black_boxes import BatchBlackBox, BlackBox, BlackBoxFactory, UndoableBlackBox

__all__ = ["BatchBlackBox", "BlackBox", "BlackBoxFactory", "UndoableBlackBox"]
