"""What a caller can say about a file, the limits on one, and the error for a bad one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

MAX_LINE = 100_000  # characters
MAX_COLUMNS = 1_000
MAX_UNPACKED = 200_000_000  # bytes in an xlsx file
HEAD_ROWS = 1_000  # The header, the delimiter and the decimal mark are found in these.


class FileError(ValueError):
    """A file cannot be read, or is ambiguous. The message names the option that settles it."""


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Each is also an option of `calc` and `compare`; `columns` is --column there."""

    columns: Mapping[str, str] = field(default_factory=dict)
    """For a quantity, its header or column number, with an optional unit: {"T": "Probe 2:degC"}."""
    inputs: Sequence[str] | None = None
    """The two quantities that fix the state, such as ("T", "T_dp")."""
    p: float | None = None
    """One pressure for every row, Pa."""
    ambient: float | None = None
    """The pressure to add to a gauge pressure, Pa."""
    below_freezing: str | None = None
    """ "ice" or "liquid". The default is liquid for EPW and ice for the rest."""
    missing: Sequence[str] = ()
    """More cell values that mean missing."""
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
