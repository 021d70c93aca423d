"""The window through which a checker watches the search."""

from collections.abc import Sequence

from lowloss.paper.contracted import Group
from lowloss.paper.search.forest import Forest

__all__ = ["SearchObserver"]


class SearchObserver:
    """Override what you want to see. The search reads nothing back."""

    def phase_started(self, forest: Forest) -> None:
        """The structures are single free vertices."""

    def between_rounds(self, forest: Forest) -> None:
        """A step of the phase is about to begin, or the last one has ended."""

    def operated(self, forest: Forest, operation: str, vertices: tuple[int, ...]) -> None:
        """An "overtake", "contract" or "augment" has run on an edge, or a "backtrack" at a root."""

    def gave_up(
        self, step: str, left: Sequence[Group], right: Sequence[Group], answers: int
    ) -> None:
        """A loop of kind "extend" or "augment" has ended, with its ``answers``-th answer.

        Any edge between ``left`` and ``right`` is undiscovered: it belongs to the paper's E_tau.
        A split of the structures that Algorithm 8 did not try is reported with 0 answers. A loop on
        stand-ins is reported as splits that separate every two structures, the first with a count.
        """

    def phase_ended(self, forest: Forest) -> None:
        """The phase's augmenting paths are about to be applied."""
