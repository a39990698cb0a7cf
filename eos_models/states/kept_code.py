"""Keeps the Python that is generated for single states on disk, for a command that runs once.

Tracing every model takes seconds, and running the result a few milliseconds. A file is named
after all that its code depends on, and holds a digest of itself. Any fault means tracing again.
"""

import marshal
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

import numpy as np
from platformdirs import user_cache_path

from ..solvers.engine import ModelEngine
from ..symbolic import Kernel
from ..symbolic.codegen import packed, unpacked
from .solver import Solver

_MOST_FILES = 200


@cache
def _edition() -> bytes:
    digest = sha256(f"{sys.version} {np.__version__}".encode())
    for path in sorted(Path(__file__).parents[1].rglob("*")):
        if path.suffix in (".py", ".csv"):
            digest.update(sha256(path.read_bytes()).digest())
    return digest.digest()


def _kernels(name: str, value: object) -> Iterator[tuple[str, Kernel[object]]]:
    if isinstance(value, Kernel):
        yield name, value
    elif isinstance(value, dict | tuple):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _kernels(f"{name}/{key}", item)


@contextmanager
def code_kept(model: Solver, recipe: str) -> Iterator[None]:
    """Only for a built-in model that the `recipe` says all about: a plugin could read anything."""
    engine = model._engine
    if not isinstance(engine, ModelEngine):
        yield
        return
    kernels = dict(_kernels("", vars(engine.kernels) | {"slopes": vars(engine._gradients)}))
    folder = Path(os.environ.get("EOS_MODELS_CACHE") or user_cache_path("eos-models"))
    name = sha256(_edition() + recipe.encode()).hexdigest()
    found = _read(path := folder / f"{name}.code")
    for key, code in found.items():
        kernels[key].on_floats = unpacked(code)
    try:
        yield
    finally:
        if new := {
            k: packed(f) for k, v in kernels.items() if k not in found and (f := v.on_floats)
        }:
            with suppress(OSError):
                _write(path, marshal.dumps(found | new))


def _seal(path: Path, content: bytes) -> bytes:
    return sha256(path.name.encode() + content).digest() + content


def _read(path: Path) -> dict[str, object]:
    with suppress(OSError), path.open("rb") as file:
        # It is code, so another user must not have been able to write it.
        status, sealed = os.fstat(file.fileno()), file.read()
        ours = not hasattr(os, "getuid") or (
            status.st_uid == os.getuid() and not status.st_mode & 0o022
        )
        if ours and sealed == _seal(path, sealed[32:]):
            return dict(marshal.loads(sealed[32:]))
    return {}


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as private:
        (part := Path(private, path.name)).write_bytes(_seal(path, content))
        part.chmod(0o600)
        part.replace(path)
    ours = path.parent.glob("[0-9a-f]" * 64 + ".code")
    for old in sorted(ours, key=os.path.getmtime)[:-_MOST_FILES]:
        old.unlink()
