"""What notebooks show. They import these names from here; figures take their look from `style`."""

from lowloss.experiments.drawing.display import heart, prose_table, show, stepper
from lowloss.experiments.drawing.exercises import Mistake, exercise
from lowloss.experiments.drawing.sketches import OUTER, Sketch, layout, role_colours, sketch

__all__ = [
    "OUTER",
    "Mistake",
    "Sketch",
    "exercise",
    "heart",
    "layout",
    "prose_table",
    "role_colours",
    "show",
    "sketch",
    "stepper",
]
