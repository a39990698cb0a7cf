"""Checks the import rules of docs/architecture.md."""

import ast
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
ORACLES = {"iapws", "psychrolib", "teqp", "thermo", "chemicals"}
FORBIDDEN = {"eos_models": {"validation", "CoolProp", *ORACLES}, "validation": ORACLES}


def imported(path: Path) -> set[str]:
    """Top-level packages, including those imported inside functions or by name."""
    names = []
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and not node.level:
            names.append(node.module or "")
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith(
            ("import_module", "__import__")
        ):
            names += [str(arg.value) for arg in node.args[:1] if isinstance(arg, ast.Constant)]
    return {name.split(".")[0] for name in names}


if __name__ == "__main__":
    breaches = [
        f"{path.relative_to(ROOT)} imports {name}"
        for package, forbidden in FORBIDDEN.items()
        for path in sorted((ROOT / package).rglob("*.py"))
        for name in sorted(imported(path) & forbidden)
    ]
    sys.exit("\n".join(breaches) or None)
