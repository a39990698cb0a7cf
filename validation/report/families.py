"""Models by kind of equation, so that a plot or a table of many can be taken in."""

from collections.abc import Iterable

import pandas as pd

from ..references.answers import COOLPROP
from ..text import Heading, display_name

# Each family has a hue, after Okabe and Ito, and each member a shade of it.
FAMILIES = {
    "Ideal mixtures": {
        "ideal_gas": "#E69F00",
        "ashrae": "#C98200",
        "lampinen": "#A66500",
        "if97_steam": "#EFBB45",
        "tsilingiris": "#7D4A00",
    },
    "Virial": {"hyland_wexler": "#0072B2", "rp1485": "#56B4E9", COOLPROP: "#000000"},
    "Cubic": {
        "peng_robinson_mixture": "#009E73",
        "peng_robinson_pseudocritical": "#5CC9A3",
        "soave_redlich_kwong": "#00593F",
    },
    "Associating": {"cpa": "#DD88BB", "pc_saft": "#AA4499"},
    "Multi-fluid": {"gerg_2008": "#F0655A", "eos_cg": "#C01500"},
    "Reference": {"iapws_humid_air": "#8877DD", "best_estimate": "#332288"},
}
_OTHERS = "Others"
_FAMILY_OF = {
    shown: title
    for title, members in FAMILIES.items()
    for name in members
    for shown in (name, display_name(name))
}
_FEW = 6


def by_family(labels: Iterable[str]) -> dict[str, list[str]]:
    """A few models stay in their order, under no title. Options leave a model in its family."""
    labels = list(labels)
    if len(labels) <= _FEW:
        return {"": labels}
    groups: dict[str, list[str]] = {title: [] for title in (*FAMILIES, _OTHERS)}
    for label in labels:
        groups[_FAMILY_OF.get(label.removesuffix(" *").partition("(")[0], _OTHERS)].append(label)
    return {title: members for title, members in groups.items() if members}


def in_family_order(labels: Iterable[str]) -> list[str]:
    return [label for members in by_family(labels).values() for label in members]


def with_headings(table: pd.DataFrame) -> pd.DataFrame:
    """A table whose first column names models, with a row above each family."""
    own = {row[0]: list(row) for row in table.itertuples(index=False)}
    rows = []
    for title, members in by_family(own).items():
        rows += [[Heading(title), *[""] * (table.shape[1] - 1)]] * bool(title)
        rows += [own[label] for label in members]
    return pd.DataFrame(rows, columns=table.columns, dtype=object)
