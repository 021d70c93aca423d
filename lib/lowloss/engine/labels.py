"""The caller's vertex labels, as the 64-bit keys that the kernels hash."""

from collections.abc import Hashable, Sequence
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

OWN_KEY = 2**62  # an integer of smaller magnitude is its own key
_UNKNOWN = -(2**63)  # no vertex has this key; the keys handed out count up from it


class Labels:
    """Labels that are equal, as 1, 1.0 and ``np.int64(1)`` are, get the same key."""

    def __init__(self) -> None:
        self._keys: dict[Hashable, int] = {}
        self._labels: dict[int, Hashable] = {}
        self._last_key = _UNKNOWN
        self._tidy_at = 1024

    @classmethod
    def restored(cls, keys: NDArray[np.int64], labels: Sequence[Hashable]) -> "Labels":
        """Return labels that have the keys which they had before."""
        known = cls()
        pairs = zip(keys.tolist(), labels, strict=True)
        known._labels = {key: label for key, label in pairs if key <= -OWN_KEY}
        known._keys = {label: key for key, label in known._labels.items()}
        known._last_key = max(known._labels, default=_UNKNOWN)
        known._tidy_at += 2 * len(known._keys)
        return known

    def find(self, label: Any) -> int:
        """Return the key of a label; one that was never added gets a key that no vertex has."""
        if type(label) is int and abs(label) < OWN_KEY:
            return label
        try:
            key = self._keys.get(label)
        except TypeError:
            raise TypeError(f"{label!r} cannot be a vertex: it is not hashable") from None
        return _own_key(label) if key is None else key

    def add(self, label: Any) -> int:
        key = self.find(label)
        if key == _UNKNOWN:
            if label is None or (isinstance(label, Number) and label != label):
                raise ValueError(f"{label!r} cannot be a vertex")
            self._last_key += 1
            key = self._last_key
            self._labels[key] = label
            self._keys[label] = key
        return key

    def add_all(self, labels: Sequence[Any] | NDArray[Any]) -> NDArray[np.int64]:
        if not isinstance(labels, np.ndarray) and set(map(type, labels)) == {int}:
            if min(labels) > -OWN_KEY and max(labels) < OWN_KEY:
                return np.array(labels, dtype=np.int64)
        elif isinstance(labels, np.ndarray) and labels.dtype.kind in "iu":
            if int(labels.min(initial=0)) > -OWN_KEY and int(labels.max(initial=0)) < OWN_KEY:
                return np.require(labels, np.int64, ["C", "A", "E"])
            labels = labels.tolist()
        return np.fromiter(map(self.add, labels), np.int64, len(labels))

    def label(self, key: int) -> Hashable:
        return key if key > -OWN_KEY else self._labels[key]

    @property
    def crowded(self) -> bool:
        return len(self._keys) > self._tidy_at

    def keeping(self, keys: NDArray[np.int64], effort: int) -> "Labels":
        """Return a copy that knows only ``keys``, which took ``effort`` steps to collect."""
        kept = Labels()
        kept._labels = {key: self._labels[key] for key in keys[keys <= -OWN_KEY].tolist()}
        kept._keys = {label: key for key, label in kept._labels.items()}
        kept._last_key = self._last_key
        kept._tidy_at += len(kept._keys) + effort
        return kept


def _own_key(label: Any) -> int:
    if not isinstance(label, Number | np.bool_) or isinstance(label, np.timedelta64):
        return _UNKNOWN
    number: Any = label
    try:
        whole = int(number.real)
    except (ValueError, OverflowError):  # NaN or infinity
        return _UNKNOWN
    return whole if whole == number and -OWN_KEY < whole < OWN_KEY else _UNKNOWN
