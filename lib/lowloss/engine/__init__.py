"""A fast certified matcher for static and changing graphs; docs/engine.md says how it works.

It borrows the paper's tools (the dual bound of Lemma 5.2, the laziness of Lemma 6.1, the blossom
dissolution of Section 5.3), but it is not the paper's reduction and has none of its update-time
bounds.
"""

from lowloss.engine.dynamic import DynamicMatching
from lowloss.engine.static import max_weight_matching, min_weight_matching

__all__ = ["DynamicMatching", "max_weight_matching", "min_weight_matching"]
