"""The one rule for doubt: list the ways to read something, and speak if there is more than one.

Two questions are kept apart. *Which ways fit?* follows from the table's shape, the types of its
cells, and what the input or the caller declares. *Which is likeliest?* may rest on anything, but
only picks the default, and so cannot silence a doubt.
"""

from typing import Any, NamedTuple

from lowloss.formats.reading import Reading

Answers = tuple[bool, ...]
"""The answers that fit a question such as "is the first row a header?", with the default first."""
YES, NO = (True,), (False,)


def either(default: bool) -> Answers:
    return default, not default


class Way(NamedTuple):
    """What something would be read as, and the options that ask for that."""

    meaning: str
    options: dict[str, Any]


def question(reading: Reading, subject: str, taken: Way, other: Way) -> str:
    """Tell of two ways that fit, of which one was ``taken``."""
    return (
        f"{subject} was read as {taken.meaning}, but may be {other.meaning}; give "
        f"{reading.spell(**taken.options)} to confirm, or else {reading.spell(**other.options)}"
    )
