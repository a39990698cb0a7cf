"""Models from outside the library: entry points of other packages, and single files."""

import os
import sys
from hashlib import sha256
from types import ModuleType
from typing import Any

from ..errors import ModelError, PluginWarning, warn
from ..interface.options import PORTABLE
from . import store

ENTRY_POINT_GROUP = "eos_models.models"
_sources: dict[str, tuple[bytes, str]] = {}


def _cause(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"


def load_entry_points() -> list[str]:
    """Register each entry point's model class, or import its module. Returns the failures."""
    from importlib.metadata import entry_points

    failures = []
    for entry in entry_points(group=ENTRY_POINT_GROUP):
        try:
            loaded = entry.load()
            if not isinstance(loaded, ModuleType) and not store.is_registered(loaded):
                store.register(loaded)
        except (Exception, SystemExit) as error:
            failures.append(f"Plugin {entry.name} ({entry.value}) did not load: {_cause(error)}")
            warn(failures[-1], PluginWarning)
    return failures


def load_plugin(path: str | os.PathLike[str]) -> list[str]:
    """Run a Python file and return the names that it registers. Loading it again does nothing.

    Raises `ModelError`, naming the file and the cause, if it fails or registers no model.
    """
    try:
        with open(path, "rb") as file:
            module = _run(file.read(), os.fspath(path))
    except (Exception, SystemExit) as error:
        raise ModelError(f"Plugin {os.fspath(path)} did not load: {_cause(error)}") from error
    if not module.registered_names:
        raise ModelError(
            f"Plugin {os.fspath(path)} registers no model; put @register on its class."
        )
    return list(module.registered_names)


def _run(source: bytes, filename: str) -> Any:
    name = f"_eos_models_plugin_{sha256(source).hexdigest()[:16]}"
    with store.lock:
        if name not in _sources:
            before = set(store.classes)
            module = sys.modules[name] = ModuleType(name)
            module.__dict__.update({"__file__": filename, PORTABLE: _ClassWithSource})
            try:
                exec(compile(source, filename, "exec"), module.__dict__)
            except BaseException:
                for added in [n for n, c in store.classes.items() if _defined_in(c, name)]:
                    del store.classes[added]
                del sys.modules[name]
                raise
            new = [n for n, c in store.classes.items() if n not in before and _defined_in(c, name)]
            module.__dict__["registered_names"] = new or sorted(set(store.classes) - before)
            _sources[name] = source, filename
        return sys.modules[name]


def _defined_in(cls: Any, module: str) -> bool:
    return getattr(cls, "__module__", None) == module


class _ClassWithSource:
    """Pickles as a plugin file's class, for workers that have never seen the file."""

    def __init__(self, cls: type) -> None:
        self.cls = cls

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore_class, (*_sources[self.cls.__module__], self.cls.__name__)


def _restore_class(source: bytes, filename: str, name: str) -> Any:
    return getattr(_run(source, filename), name)
