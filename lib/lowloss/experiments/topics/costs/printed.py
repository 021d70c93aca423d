"""The bounds that the paper prints, beside the derived ones. The derivation never reads these."""

from fractions import Fraction
from typing import NamedTuple

from lowloss.experiments.topics.costs.derivation import (
    METHODS,
    W,
    alpha,
    beta,
    derive,
    e,
    eps,
    h,
    log,
    log_n,
)
from lowloss.experiments.topics.costs.powers import Power

PRINTED = {
    "B.8": beta / alpha * h**-4 * e**-4,
    "B.13 inner": h / e,
    "B.13 cut": e,
    "B.15": h**-6 * e**-7 * log_n * log / alpha,
    "B.16": h**-4 * e**-5,
    "5.5 edges": (beta / alpha) ** Fraction(1, 13),
    "5.5 free": (beta / alpha) ** Fraction(2, 13),
    "5.5 queries": beta ** Fraction(-19, 13) * alpha ** Fraction(6, 13) * log_n * log,
    "5.5 look-ups": alpha / beta,
    "5.7 beta": alpha * eps**78,
    "5.8 queries": eps**-115 * log * log_n / alpha,
    "5.8 look-ups": eps**-79,
    "4.3 beta": alpha * eps**85,
    "4.3 queries": eps**-123 * log * log_n**2 / alpha,
    "A.3 matchers": log_n**2 * eps**-2 * W**2,
    "A.3 eps": eps**2 * W**-2,
    "3.3 start": log_n**2 * eps**-6 * log,
    "3.3 update": log_n**2 * eps**-6,
    "3.3 eps": eps**6,
    "6.5 update": eps**-756 * log_n**4,
    "6.5 box error": eps**510,
    "6.5 box size": eps**-6,  # as corrected in the errata; the theorem has eps^-1
}


class Product(NamedTuple):
    derived: Power
    printed: Power


_DERIVED, _ = derive(METHODS["recheck and stand-ins"])
PRODUCTS = {name: Product(_DERIVED[name], printed) for name, printed in PRINTED.items()}
"""What the verdict `holds by parts` compares, for the algorithm that `Parameters.paper` runs."""
