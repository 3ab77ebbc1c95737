"""Imports point one way, and the public names are there."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import bandtoep_ff as bt

LAYERS = [
    {"errors"},
    {"limits"},
    {"arguments", "progress"},
    {"parallel"},
    {"fields"},
    {"orderset", "kernels"},
    {"algorithms"},
    {"toeplitz"},
    {"automata", "verify", "formats"},
    {"survey"},
    {"plot"},
    {"__init__", "__version__"},
    {"cli"},
    {"__main__"},
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names}


def test_imports_point_to_lower_layers():
    root = Path(bt.__file__).parent
    for path in root.rglob("*.py"):
        parts = path.relative_to(root.parent).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level:
                module = resolve_name("." * node.level + (node.module or ""), ".".join(parts[:-1]))
                for target in module.split(".")[1:2] or [alias.name for alias in node.names]:
                    assert target == parts[1] or HEIGHT[target] < HEIGHT[parts[1]], (path, target)


def test_every_public_name_has_a_docstring_and_a_place_in_the_manual():
    manual = "".join(
        page.read_text(encoding="utf-8")
        for page in (Path(__file__).parents[1] / "docs").glob("*.md")
    )
    for name in bt.__all__:
        assert getattr(bt, name).__doc__ and name in manual, name
