"""Groups of texts, such as languages or genres, by the side of the head on which each kind of dependent stands."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats
from scipy.cluster import hierarchy

from reports.stats.differences import ALPHA, welch_over_texts
from treebank.arrays import Floats

ORDER = ["category", "dependent"]
LEAST_CASES = 20  # in a group, for its share to count
LEAST_OF_GROUPS = 2 / 3  # that must have an order so often
MOST_SHOWN = 14


class Typology(NamedTuple):
    """`table` has a row for each order and group, the orders that part the groups most first."""

    table: pd.DataFrame
    groups: list[str]  # in the order of the dendrogram; those that it lacks come last
    clustered: list[str]  # as `linkage` numbers them
    linkage: Floats | None

    @property
    def shown(self) -> pd.DataFrame:
        """The rows of the top orders. Each dependent is there once, under the category where it is commonest."""
        orders = self.table.groupby(ORDER, sort=False).agg(total=("total", "sum"), significant=("significant", "first"))
        if orders["significant"].any():
            orders = orders[orders["significant"]]
        commonest = orders.groupby("dependent")["total"].idxmax()
        top = orders[orders.index.isin(commonest)].head(MOST_SHOWN)
        return self.table.merge(top.reset_index()[ORDER])

    def shares(self) -> pd.DataFrame:
        """Of those orders, with a column for each group. A share of too few cases is missing."""
        return _wide(self.shown).reindex(columns=self.groups)


def _wide(table: pd.DataFrame) -> pd.DataFrame:
    wide = table[table["total"] >= LEAST_CASES].pivot(index=ORDER, columns="group", values="before_share")
    return wide.reindex(pd.MultiIndex.from_frame(table[ORDER].drop_duplicates()))


def p_of_difference(texts: pd.DataFrame) -> float:
    """Of one order: whether groups differ more than the texts in a group do, by a quasi-binomial F test and by ranks.

    If each group is one text, it is Pearson's test, which takes the cases as independent.
    Where other groups have several, a group of one text is not tested: its text may just be odd.
    """
    replicated = texts[texts["group"].duplicated(keep=False)]
    if replicated["group"].nunique() > 1:
        texts = replicated
    groups = texts.groupby("group")[["before", "total"]].sum()
    overall = groups["before"].sum() / groups["total"].sum()
    if overall in (0, 1):
        return 1.0
    variance = overall * (1 - overall)
    shares = groups["before"] / groups["total"]
    between = (groups["total"] * (shares - overall) ** 2).sum() / variance
    freedom = len(texts) - len(groups)
    if not freedom:
        return float(stats.chi2.sf(between, len(groups) - 1))
    residuals = texts["before"] / texts["total"] - texts["group"].map(shares)
    within = (texts["total"] * residuals**2).sum() / variance / freedom
    # Large texts weigh more in a group's share, and so does what is peculiar to them.
    clustered = ((texts["total"] * residuals) ** 2).sum() / texts["total"].sum() / variance * len(texts) / freedom
    p = stats.f.sf(between / (len(groups) - 1) / max(1, within, clustered), len(groups) - 1, freedom)
    if len(groups) == 2:  # the properties of two groups stand on the same page, and must not be judged otherwise
        one, other = ((own["total"].to_numpy(), own["before"].to_numpy()) for _, own in texts.groupby("group"))
        p = max(p, float(welch_over_texts(one, other)))
    return float(max(p, _p_by_ranks(texts)))


def _p_by_ranks(texts: pd.DataFrame) -> float:
    """An analysis of variance on the ranks of the texts' shares, which one odd text cannot sway."""
    ranks = (texts["before"] / texts["total"]).rank()
    means = ranks.groupby(texts["group"]).transform("mean")
    groups = texts["group"].nunique()
    between = ((means - ranks.mean()) ** 2).sum() / (groups - 1)
    within = ((ranks - means) ** 2).sum() / (len(texts) - groups)
    return float(stats.f.sf(between / max(within, 1e-9), groups - 1, len(texts) - groups))


def _linkage(shares: pd.DataFrame) -> Floats:
    """Average linkage. Two groups are as far apart as the root mean square difference of the shares that both have."""
    points = 100 * shares.to_numpy(np.float64).T
    distances = [np.sqrt(np.nanmean((points[one + 1 :] - points[one]) ** 2, axis=1)) for one in range(len(points) - 1)]
    return np.asarray(hierarchy.linkage(np.concatenate(distances), "average", optimal_ordering=True))


def typology(texts: pd.DataFrame) -> Typology | None:
    """From rows of category, dependent, group, text, before and total. None if no order is common enough."""
    table = texts.groupby([*ORDER, "group"], as_index=False)[["before", "total"]].sum()
    table["before_share"] = table["before"] / table["total"]
    sure = table[table["total"] >= LEAST_CASES]
    orders = sure.groupby(ORDER)["before_share"].agg(groups="size", spread="std")
    orders = orders[orders["groups"] >= max(2, LEAST_OF_GROUPS * sure["group"].nunique())].drop(columns="groups")
    if orders.empty:
        return None
    tested = texts.merge(sure[[*ORDER, "group"]]).groupby(ORDER)
    orders["q"] = stats.false_discovery_control([p_of_difference(tested.get_group(order)) for order in orders.index])
    orders["significant"] = orders["q"] < ALPHA
    orders = orders.sort_values(["significant", "spread"], ascending=False, kind="stable").reset_index()
    table = orders[ORDER].merge(table).merge(orders)

    shares = _wide(table)
    shares = shares.loc[:, shares.notna().mean() > 0.5]  # so that any two groups have an order in common
    clustered = list(shares.columns)
    linkage = _linkage(shares) if len(clustered) > 2 else None
    leaves = clustered if linkage is None else [clustered[leaf] for leaf in hierarchy.leaves_list(linkage)]
    return Typology(table, [*leaves, *sorted(set(texts["group"]) - set(leaves))], clustered, linkage)
