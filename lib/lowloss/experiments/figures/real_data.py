import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import BLUE, GREY, RED, legend_below, log_ticks, panels, promised

CAPTION = (
    "The additive matcher on CollegeMsg. Left: the whole graph; where the promise lies above the "
    "optimum, it is empty. Right: a sliding window of messages among the busiest students, with "
    "every query answered by the dynamic black box, and a control whose black box is too lax."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, (static, dynamic) = panels(2, height=2.9)
    whole, window, control = (table[table.run == run] for run in ("whole", "window", "control"))
    static.plot(whole.eps, whole.loss, marker="o", color=BLUE, label="loss")
    promised(static, whole.bound, whole.eps)
    static.plot(whole.eps, whole.optimum, color=GREY, label="optimum")
    log_ticks(static, whole.eps)
    static.set(title="The whole graph", xlabel="ε", ylabel="messages", yscale="log")

    dynamic.plot(window["update"], window.optimum, color=GREY)
    dynamic.plot(
        control["update"], control.loss, color=RED, linewidth=1, label="loss of the control"
    )
    dynamic.plot(window["update"], window.loss, color=BLUE, linewidth=1)
    promised(dynamic, window.bound, window["update"])
    dynamic.set(title="A sliding window", xlabel="update", ylabel="messages")
    legend_below(figure)
    return figure
