"""Describes the public interface, so that a release's can be stored and held to.

After a release, record it: python tests/released.py > tests/stored/interface_<commit>.json
"""

import importlib
import inspect
import json
import pkgutil

import typer


def modules():
    for name in ("eos_models", "validation"):
        package = importlib.import_module(name)
        yield package
        for found in pkgutil.walk_packages(package.__path__, f"{name}."):
            yield importlib.import_module(found.name)


def parameters(function):
    """Each as "name kind default". A default that is no plain value is written as "..."."""

    def default(value):
        plain = isinstance(value, (str, float, int, tuple, type(None)))
        return "" if value is inspect.Parameter.empty else repr(value) if plain else "..."

    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [f"{p.name} {p.kind.name} {default(p.default)}".strip() for p in found]


def names():
    """Every name in an `__all__`, and each public member of a class, with its parameters."""
    found = {}
    for module in modules():
        for name in getattr(module, "__all__", ()):
            value = getattr(module, name)
            found[f"{module.__name__}:{name}"] = parameters(value)
            if inspect.isclass(value) and not issubclass(value, BaseException):
                for member in (m for m in dir(value) if not m.startswith("_")):
                    found[f"{module.__name__}:{name}.{member}"] = parameters(getattr(value, member))
    return found


def flags():
    from validation.cli.main import app

    commands = typer.main.get_command(app).commands
    return {name: sorted(o for p in c.params for o in p.opts) for name, c in commands.items()}


def choices():
    """The names that users give as strings."""
    from eos_models import QUANTITIES, available_models, get_model, parts, transport

    catalogues = {name: getattr(parts, name) for name in parts.__all__ if name.isupper()}
    catalogues |= {"TRANSPORTS": transport.TRANSPORTS, "QUANTITIES": QUANTITIES}
    options = {name: get_model(name)._option_names() for name in available_models()}
    return {name: sorted(values) for name, values in (catalogues | options).items()}


if __name__ == "__main__":
    sections = {"names": names(), "flags": flags(), "choices": choices()}
    blocks = (
        f'"{title}": {{\n' + ",\n".join(f'"{k}": {json.dumps(v)}' for k, v in rows.items()) + "\n}"
        for title, rows in sections.items()
    )
    print("{\n" + ",\n".join(blocks) + "\n}")
