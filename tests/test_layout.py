"""Imports run one way: a module may import from its own layer and those before it."""

import ast
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "reroute"
RESULT_WRITERS = ["io.result_tables", "io.routes", "io.report"]
LAYERS = [
    "errors paths checks frozen topology geometry reading network population".split(),
    ["io", "places", "edits"],
    ["solver"],
    ["scenario", "examples", "analysis"],
    ["wording"],
    ["maps"],
    RESULT_WRITERS,
    ["ui", "terminal"],
    ["cli", "__init__", "__main__"],
]


def layer(module):
    part = module if module in RESULT_WRITERS else module.partition(".")[0]
    return next(number for number, parts in enumerate(LAYERS) if part in parts)


def imports():
    for path in PACKAGE.rglob("*.py"):
        module = ".".join(path.relative_to(PACKAGE).with_suffix("").parts)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((module, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.module in ("reroute", "reroute.io"):
                yield from ((module, f"{node.module}.{alias.name}") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield module, node.module


def test_no_import_points_back():
    own = [
        (module, name.removeprefix("reroute."))
        for module, name in imports()
        if name.startswith("reroute.")
    ]
    assert len(own) > 100
    assert [(module, name) for module, name in own if layer(name) > layer(module)] == []


def test_only_the_interface_imports_streamlit():
    users = {module.partition(".")[0] for module, name in imports() if name.startswith("streamlit")}
    assert users == {"ui", "cli"}
