"""The versions that a result depends on."""

import platform
from functools import cache
from importlib.metadata import version

import eos_models

_version_of = cache(version)  # A process keeps the libraries that it started with.


def library_versions() -> dict[str, str]:
    found = {name: _version_of(name) for name in ("CoolProp", "numpy", "scipy", "pandas")}
    return {"eos-models": eos_models.__version__, **found, "python": platform.python_version()}
