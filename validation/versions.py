"""The versions that a result depends on."""

import platform
from importlib.metadata import version

import eos_models


def library_versions() -> dict[str, str]:
    found = {name: version(name) for name in ("CoolProp", "numpy", "scipy", "pandas")}
    return {"eos-models": eos_models.__version__, **found, "python": platform.python_version()}
