"""Exercises that check themselves."""

from collections.abc import Callable
from typing import Any

from lowloss.experiments.drawing.display import Picture, show


class Mistake(AssertionError):
    """What is wrong with a reader's answer, and perhaps a picture of the counterexample."""

    def __init__(self, reason: str, picture: Picture | None = None) -> None:
        super().__init__(f"Not yet right. {reason}")
        self.reason, self.picture = reason, picture

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of a traceback, which would be about our checker."""
        return [str(self)]


def exercise(test: Callable[[Any], object], hint: str = "") -> Callable[[Any], None]:
    """Return a checker, which says whether ``test`` accepts the reader's answer.

    The answer is a value or a function. It counts as blank if it is None, or a function that
    returns None. A wrong answer raises, so a notebook whose own solution is wrong fails. A test
    that can say what went wrong raises a `Mistake` itself; one that returns False gives ``hint``.

    >>> check = exercise(lambda square: square(3) == 9, hint="Multiply x by itself.")
    >>> check(lambda x: None)
    Not attempted yet.
    >>> check(lambda x: x * x)
    Correct.
    >>> check(lambda x: x + x)
    Traceback (most recent call last):
    lowloss.experiments.drawing.exercises.Mistake: Not yet right. Multiply x by itself.
    """

    def check(answer: Any) -> None:
        def attempted(*arguments: Any, **keywords: Any) -> Any:
            if (result := answer(*arguments, **keywords)) is None:
                raise _BlankError
            return result

        try:
            if answer is None:
                raise _BlankError
            if not test(attempted if callable(answer) else answer):
                raise Mistake(hint)
            print("Correct.")
        except _BlankError:
            print("Not attempted yet.")
        except Mistake as mistake:
            if mistake.picture is not None:
                show(mistake.picture)  # the error itself gives the reason
            raise

    return check


class _BlankError(Exception):
    """The reader has not filled in the answer."""
