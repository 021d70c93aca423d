"""What the user has said about how to read a file."""

from dataclasses import dataclass

from lowloss.formats.rows import WeightChoice
from lowloss.formats.tables.selection import ColumnChoice


@dataclass(frozen=True)
class Options:
    """The arguments of `read_graph`. With ``minimize``, a column like ``cost`` is the weight."""

    columns: ColumnChoice | None = None
    weight: WeightChoice = "weight"
    matrix: bool = False
    two_sided: bool = False
    minimize: bool = False

    @property
    def weight_name(self) -> str | None:
        """The column or attribute that was asked for by name, if any."""
        chosen = self.weight not in (None, "weight") and not callable(self.weight)
        return str(self.weight) if chosen else None
