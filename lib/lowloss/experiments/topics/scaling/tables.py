"""Reading the stored tables: their series, the fits, and how fast the costs grow."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from lowloss.experiments.harness.long_runs import run_again
from lowloss.experiments.rivals.ablations import REAL
from lowloss.experiments.topics.scaling.long_runs import USUAL
from lowloss.experiments.topics.scaling.trials import WHOLE, size_trial
from lowloss.paper.reduction import default_parameters


def with_series(table: pd.DataFrame) -> pd.DataFrame:
    """Name each row's series by how it differs from `USUAL`, and work out the cost of a rebuild."""

    def name(row: pd.Series) -> str:
        changed = [key for key, usual in USUAL.items() if row[key] != usual]
        return (
            ", ".join(f"eps {row.eps}" if key == "eps" else row[key] for key in changed) or "main"
        )

    period = table.updates / table.rebuilds
    return table.assign(
        series=table.apply(name, axis=1),
        period=period,
        queries_per_rebuild=table.queries / table.rebuilds,
        box_updates_per_rebuild=table.box_updates_per_update * period,
    )


def slope(x: ArrayLike, y: ArrayLike) -> tuple[float, float]:
    """Return the least-squares p in y = c * x**p, and half the width of its 95% interval.

    >>> [round(value, 2) for value in slope([1, 2, 4, 8], [3, 12, 48, 192])]
    [2.0, 0.0]
    """
    fit = stats.linregress(log_x := np.log(x), np.log(y))
    return float(fit.slope), float(fit.stderr * stats.t.ppf(0.975, len(log_x) - 2))


def fits(table: pd.DataFrame, column: str, smallest: int = 0) -> pd.DataFrame:
    """Fit n^p, and log(n)^q, to each series that has three rows or more from ``smallest`` up."""
    rows = {}
    for name, own in table[table.n >= smallest].groupby("series", sort=False):
        if len(own) >= 3:
            p, q = (
                "{:.2f} ± {:.2f}".format(*slope(x, own[column])) for x in (own.n, np.log(own.n))
            )
            rows[name] = {"from n": own.n.min(), "to n": own.n.max(), "n^p": p, "log(n)^q": q}
    return pd.DataFrame.from_dict(rows, orient="index")


def growth(table: pd.DataFrame) -> pd.DataFrame:
    """Compare each row's cost with that of the smallest n in its series, and with log(n)^4.

    ``eager`` is the growth of a whole rebuild, which is what an update would cost without laziness.
    """
    first = table.sort_values("n").groupby(["series", "seed"]).transform("first").loc[table.index]
    return table.assign(
        growth=table.box_updates_per_update / first.box_updates_per_update,
        eager=table.box_updates_per_rebuild / first.box_updates_per_rebuild,
        allowed=(np.log(table.n) / np.log(first.n)) ** 4,
    )[table.n > first.n]


def pairwise_growth(table: pd.DataFrame) -> pd.DataFrame:
    """Return `growth` from every size of a series to every larger one.

    It begins at the size where the search's threshold is a whole edge. Below that the search is
    exact, which is not the algorithm whose cost the theorem bounds.
    """
    beta = table.eps.map(lambda eps: float(default_parameters(eps).small_answer))
    active = table[table.n * beta >= 1]
    return pd.concat(growth(active[active.n >= n]) for n in sorted(set(active.n)))


def crossover(rows: pd.DataFrame) -> float:
    """Interpolate the n from which an update is less work than recomputing; NaN if none is."""
    gain = np.log(rows.scratch_work / rows.work_per_update).groupby(rows.n).mean()
    behind = np.flatnonzero(gain.to_numpy() <= 0)
    if not len(behind) or behind[-1] == len(gain) - 1:
        return float("nan")
    ends = gain.iloc[behind[-1] : behind[-1] + 2]
    return float(np.exp(np.interp(0, ends, np.log(ends.index))))


class Model(NamedTuple):
    """A fitted cost as a function of 1 / eps. It typically errs by the factor ``error``."""

    rate: float
    error: float
    predict: Callable[[ArrayLike], NDArray[np.float64]]


def eps_models(rows: pd.DataFrame) -> dict[str, Model]:
    """Fit c (1 / eps)^rate, and c exp(rate / eps), to the logarithm of the box's updates.

    >>> eps = pd.Series([1, 0.5, 0.25, 0.125])
    >>> rows = pd.DataFrame({"eps": eps, "box_updates_per_update": 3 / eps**2})
    >>> {name: round(model.error, 2) for name, model in eps_models(rows).items()}
    {'power': 1.0, 'exponential': 1.55}
    """
    cost = np.log(rows.box_updates_per_update.to_numpy(float))

    def fit(scale: Callable[[ArrayLike], NDArray[np.float64]]) -> Model:
        line = np.polynomial.Polynomial.fit(x := scale(1 / rows.eps.to_numpy()), cost, 1).convert()
        error = np.exp(np.sqrt(np.mean((line(x) - cost) ** 2)))
        return Model(float(line.coef[1]), float(error), lambda at: np.exp(line(scale(at))))

    return {"power": fit(np.log), "exponential": fit(np.asarray)}


def eps_fits(table: pd.DataFrame) -> pd.DataFrame:
    """For each family: the exponent with its 95% interval, and how well each model fits."""
    rows = {}
    for family, own in table.groupby("family", sort=False):
        models = eps_models(own)
        rows[family] = {
            "exponent": "{:.1f} ± {:.1f}".format(*slope(1 / own.eps, own.box_updates_per_update)),
            **{f"the {name} errs by": round(model.error, 2) for name, model in models.items()},
            "better fit": min(models, key=lambda name: models[name].error),
        }
    return pd.DataFrame.from_dict(rows, orient="index")


def eps_growth(table: pd.DataFrame) -> pd.DataFrame:
    """Compare each row's cost with that of the largest eps, in the same family and seed.

    ``exponential`` is what an exponential predicts that was fitted to the three largest eps.
    """
    parts = []
    for _, rows in table.sort_values("eps", ascending=False).groupby(["family", "seed"]):
        first, model = rows.iloc[0], eps_models(rows[:3])["exponential"]
        compared = rows.assign(
            growth=rows.box_updates_per_update / first.box_updates_per_update,
            exponential=model.predict(1 / rows.eps) / first.box_updates_per_update,
            finer=first.eps / rows.eps,
        )
        parts.append(compared[1:])
    return pd.concat(parts)


def degree_growth(table: pd.DataFrame) -> pd.DataFrame:
    """Divide each row's costs by those of the sparsest graph, in the same family and seed."""
    costs = table.groupby(["family", "seed"])[["box_updates_per_update", "rival_work_per_update"]]
    return (costs.transform(lambda cost: cost / cost.iloc[0]))[costs.cumcount() > 0]


def rivals_summary(rivals: pd.DataFrame, by_degree: pd.DataFrame) -> pd.DataFrame:
    """Give each method's work for an update, and its worst ratio, on each graph of ``rivals``."""
    same = by_degree.merge(rivals[["family", "n", "degree", "eps", "seed"]].drop_duplicates())
    whole = same.assign(ratio=same.rival_ratio, work_per_update=same.rival_work_per_update)
    rows = pd.concat([same.assign(method=REAL), whole.assign(method=WHOLE), rivals])
    rows["graph"] = rows.family + rows.m.map(", m = {:,}".format)
    rows["cell"] = rows.work_per_update.map("{:,}".format) + rows.ratio.map(" ({:.2f})".format)
    table = rows.pivot_table("cell", "method", "graph", aggfunc="first", sort=False)
    return table.rename_axis("Lazy method").reset_index()


def degree_summary(table: pd.DataFrame) -> pd.DataFrame:
    """Average the study by degree over its seeds; "gain" is the rival's work over ours."""
    mean = table.groupby(["family", "degree"], sort=False).mean()
    summary = {
        "m": mean.m.round().astype(int),
        "box updates": mean.box_updates_per_update.round().astype(int),
        "all work": mean.work_per_update.round().astype(int),
        "in the box": (mean.box_work_per_update / mean.work_per_update).round(2),
        "rival": mean.rival_work_per_update.round().astype(int),
        "gain": (mean.rival_work_per_update / mean.work_per_update).round(2),
    }
    return pd.DataFrame(summary).droplevel("degree").set_index("m", append=True)


def time_summary(table: pd.DataFrame) -> pd.DataFrame:
    """The median CPU times of the same runs, and how many updates repay the dearer first build."""
    median = table.groupby(["family", "degree"], sort=False).median()
    saving = median.rival_update_seconds - median.update_seconds
    repaid = ((median.build_seconds - median.rival_build_seconds) / saving).round(-2)
    summary = {
        "m": median.m.round().astype(int),
        "update, ms": (1000 * median.update_seconds).round(1),
        "rival's": (1000 * median.rival_update_seconds).round(1),
        "build, s": median.build_seconds.round(1),
        "rival's build": median.rival_build_seconds.round(1),
        "repaid after": repaid.map("{:.0f}".format).where(saving > 0, "never"),
    }
    return pd.DataFrame(summary).droplevel("degree").set_index("m", append=True)


def layer_shares(table: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return what each layer adds to the mean loss, and to the work; one row for each seed.

    The work is that of the full stack. The samples' share is all that they add to any layer.
    """
    stacks = {name: rows.set_index("seed") for name, rows in table.groupby("stack", sort=False)}
    loss = pd.DataFrame({name: rows.mean_loss for name, rows in stacks.items()})
    without, full = (
        stacks[name].filter(like="_work_per_update") for name in ("framework", "samples")
    )
    work = {
        "weight classes": without.classes_work_per_update,
        "hashing": without.hashing_work_per_update,
        "framework": without.search_work_per_update + without.queries_work_per_update,
        "black box": without.box_work_per_update,
        "samples": full.sum(axis=1) - without.sum(axis=1),
    }
    return loss - loss.shift(axis=1, fill_value=0), pd.DataFrame(work)


def rerun(jobs: list[dict[str, Any]], stored: pd.DataFrame) -> pd.DataFrame:
    """Run jobs of the study by size again, with `USUAL` settings wherever they give none."""
    return run_again(size_trial, [{**USUAL, **job} for job in jobs], stored)
