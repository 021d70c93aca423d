"""How kernels are compiled, cached and called."""

import hashlib
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event, types

if vars(numba.config)["DISABLE_JIT"]:
    raise ImportError("the lowloss engine runs only compiled; unset NUMBA_DISABLE_JIT")

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they can do without reference counts, which would otherwise cost
# an atomic operation per array per call.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """Mark a function that only other kernels call."""
    return _internal(function, forceinline=False)


def inlined(function: Function) -> Function:
    """Mark a kernel so small or so hot that passing it the state would cost more than its work."""
    return _internal(function, forceinline=True)


def _internal(function: Function, *, forceinline: bool) -> Function:
    options = {**_OPTIONS, "no_cpython_wrapper": True, "forceinline": forceinline}
    dispatcher: Any = numba.njit(**options)(function)
    resolve = dispatcher.get_call_template

    def resolve_widened(arguments: Any, keywords: Any) -> Any:
        # Otherwise each mix of 32-bit fields, 64-bit values and constants is compiled anew.
        widened = (types.int64 if isinstance(x, types.Integer) else x for x in arguments)
        return resolve(tuple(widened), keywords)

    dispatcher.get_call_template = resolve_widened
    return cast(Function, dispatcher)


def entry_point(function: Function, *argument_types: Any) -> Function:
    """Compile ``function``, or load it from the cache, for calls from Python.

    The result skips Numba's dispatch, which takes longer than a typical update. So nothing checks
    the arguments: they must have exactly the types given.
    """
    # Numba names a cache file after the function, and notices edits to that function's file only.
    function.__qualname__ = f"{function.__name__}_{_fingerprint()}"
    with event.install_listener("numba:compile", _ANNOUNCER):
        # RuntimeError: no folder for the cache is writable. OSError: it is unreadable or full.
        with suppress(RuntimeError, OSError):
            return _compile(function, argument_types, cached=True)
        return _compile(function, argument_types, cached=False)


def _compile(function: Function, argument_types: tuple[Any, ...], *, cached: bool) -> Function:
    dispatcher: Any = numba.njit(cache=cached, **_OPTIONS)(function)
    _DISPATCHERS.append(dispatcher)
    with suppress(EOFError, pickle.UnpicklingError):
        return cast(Function, dispatcher.compile(argument_types))
    # A cache file was emptied or cut short, as by a full disk or a crash.
    dispatcher.recompile()  # resets the cache's index, so that the file is written anew
    return cast(Function, dispatcher.compile(argument_types))


@cache
def _fingerprint() -> str:
    digest = hashlib.sha256(repr(vars(numba.config)["BOUNDSCHECK"]).encode())
    for source in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:12]


class _Announcer(event.Listener):
    """Explains the wait, once, when the cache does not have a kernel."""

    announced = False

    def on_start(self, event: Any) -> None:
        if not self.announced:
            self.announced = True
            print(
                "lowloss: compiling the matching engine (about half a minute; later runs load it "
                "from Numba's cache)",
                file=sys.stderr,
                flush=True,
            )

    def on_end(self, event: Any) -> None:
        """Say nothing more."""


_ANNOUNCER = _Announcer()
_DISPATCHERS: list[Any] = []  # each owns the machine code behind its entry point
