"""Reads measurements from CSV, TSV, xlsx and EPW files as people save them. See docs/files.md."""

from .calculation import add_properties
from .options import FileError, ReadOptions
from .table import Table, open_table, read_file

__all__ = ["FileError", "ReadOptions", "Table", "add_properties", "open_table", "read_file"]
