"""The derivation's results, as tables."""

import pandas as pd

from lowloss.experiments.topics.costs.derivation import METHODS, derive

_EXPONENTS = {
    "5.5 queries": "beta",
    "5.7 beta": "eps",
    "5.8 queries": "eps",
    "4.3 beta": "eps",
    "4.3 queries": "eps",
    "6.5 box error": "eps",
    "6.5 update": "eps",
}
"""The bounds whose exponents are shown, and the symbol that each is a power of."""


def exponents() -> pd.DataFrame:
    """One row for each method: the exponents, and then what each factor adds to the last.

    >>> exponents().iloc[0, 1:8].tolist()
    ['19/13', '78', '115', '85', '123', '510', '756']
    """
    rows = []
    for name, method in METHODS.items():
        bounds, bill = derive(method)
        rows.append({
            "method": name,
            **{bound: str(abs(bounds[bound][symbol])) for bound, symbol in _EXPONENTS.items()},
            **{f"from {factor}": int(-power["eps"]) for factor, power in bill.items()},
        })  # fmt: skip
    return pd.DataFrame(rows)
