"""Every correction, each counted once."""

import pandas as pd

from lowloss.experiments.errata import contracted, omv, reduction, search, slips
from lowloss.experiments.ledger import Correction

_KINDS = ["false step", "gap", "slip"]


def corrections() -> pd.DataFrame:
    """List the corrections with their kind, place and text, the most serious first."""
    found = dict.fromkeys(
        value
        for module in (contracted, search, reduction, omv, slips)
        for value in vars(module).values()
        if isinstance(value, Correction)
    )
    ordered = sorted(found, key=lambda correction: _KINDS.index(correction.kind))
    rows = [(each.kind, each.where[0].upper() + each.where[1:], each.text) for each in ordered]
    return pd.DataFrame(rows, columns=["kind", "where", "correction"])
