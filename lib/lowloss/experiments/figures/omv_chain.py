import pandas as pd
from matplotlib.figure import Figure

from lowloss.experiments.style import CONTROL, EXACT, PAPER, panels, promised

CAPTION = (
    "The whole chain of Theorem 1.9, from the empty graph, over an approximate matcher that can "
    "only delete. Left: the misleading edges arrive first, then the good ones, and then an "
    "adversary deletes matched edges. Each jump is a search. Right: the OMv answers behind that "
    "matching really are wrong, once Lemma 7.4 has handed its list to the matcher."
)


def draw(table: pd.DataFrame) -> Figure:
    figure, (sizes, errors) = panels(2, height=2.9)
    updates = table["update"]
    sizes.plot(updates, table.optimum, color=EXACT, label="optimum")
    sizes.plot(updates, table["size"], color=PAPER, label="the chain")
    sizes.plot(updates, table.greedy, color=CONTROL, label="greedy")
    promised(sizes, (1 - table.eps) * table.optimum, updates, label="1 - ε of the optimum")
    sizes.set(title="The matching", xlabel="update", ylabel="matched edges")
    sizes.legend(loc="lower right")

    errors.plot(updates, table["wrong now"], "o", color=PAPER, markersize=3, label="one search")
    bound = 3 * table.matcher_eps.iloc[0] ** 0.5 * table.n.iloc[0]
    promised(errors, bound, label="Lemma 7.5's bound")
    errors.set(title="The OMv answers", xlabel="update", ylabel="most wrong rows in an answer")
    errors.set_ylim(top=1.3 * errors.get_ylim()[1])
    errors.legend(loc="upper left")
    return figure
