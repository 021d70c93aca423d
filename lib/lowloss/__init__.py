"""Weighted matching in general graphs: a paper's reduction, and a fast certified matcher.

The names in ``__all__`` are the stable API, with the import paths under `lowloss.paper`. The
other subpackages serve those and the notebooks, and may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lowloss import _wiring  # noqa: F401

if TYPE_CHECKING:
    from lowloss.core.certificate import Certificate
    from lowloss.core.matching import Matching
    from lowloss.core.verification import VerificationError
    from lowloss.engine import DynamicMatching, max_weight_matching, min_weight_matching
    from lowloss.formats.convert import from_matrix
    from lowloss.formats.graph_files import read_graph
    from lowloss.formats.reading import InputWarning
    from lowloss.formats.results.certificates import load_certificate, save_certificate
    from lowloss.formats.results.checking import verify
    from lowloss.formats.update_files import read_updates
    from lowloss.paper.additive import additive_matching
    from lowloss.paper.offline import offline_matchings
    from lowloss.paper.reduction import ReductionMatching

__version__ = "0.4.0"

__all__ = [
    "Certificate",
    "DynamicMatching",
    "InputWarning",
    "Matching",
    "ReductionMatching",
    "VerificationError",
    "additive_matching",
    "from_matrix",
    "load_certificate",
    "max_weight_matching",
    "min_weight_matching",
    "offline_matchings",
    "read_graph",
    "read_updates",
    "save_certificate",
    "verify",
]

# Loaded on first use: Numba, pandas and SciPy each cost a noticeable part of a second to import.
_HOMES = {
    "Certificate": "core.certificate",
    "DynamicMatching": "engine",
    "InputWarning": "formats.reading",
    "Matching": "core.matching",
    "ReductionMatching": "paper.reduction",
    "VerificationError": "core.verification",
    "additive_matching": "paper.additive",
    "from_matrix": "formats.convert",
    "load_certificate": "formats.results.certificates",
    "max_weight_matching": "engine",
    "min_weight_matching": "engine",
    "offline_matchings": "paper.offline",
    "read_graph": "formats.graph_files",
    "read_updates": "formats.update_files",
    "save_certificate": "formats.results.certificates",
    "verify": "formats.results.checking",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'lowloss' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"lowloss.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
