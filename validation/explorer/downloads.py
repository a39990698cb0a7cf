"""A result as CSV, from its address. It needs no web library."""

import re
from urllib.parse import parse_qsl, urlsplit

from ..text import as_csv
from .forms import Query
from .views import query_of, result_of


def csv_address(view: str, panel: str, query: Query) -> str:
    return f"{view}/{panel}.csv?{query.encoded()}"


def csv_at(address: str) -> str:
    parts = urlsplit(address)
    if not (match := re.fullmatch(r"/?(\w+)/(\w+)\.csv", parts.path)):
        raise ValueError(
            "Give the address of a download, such as water/properties.csv?T=250C&p=10bar."
        )
    view, panel = match.groups()
    result = result_of(view, panel, query_of(view, parse_qsl(parts.query, keep_blank_values=True)))
    if result is None:
        raise ValueError(f"This address does not ask for the {panel}.")
    return as_csv(result.data)
