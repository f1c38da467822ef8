import ast

from oracle import ROOT

LAYERS = [
    "errors",
    "runtime",
    "model",
    "arithmetic",
    "machine",
    "counting",
    "algebra",
    "analysis",
    "claims",
    "questions",
    "display",
    "walks",
    "maple",
    "archive",
    "cli",
]


def test_imports_point_down():
    package, edges = ROOT / "gdw_sage", set()
    for path in package.rglob("*.py"):
        layer = path.relative_to(package).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text())):
            if layer in LAYERS and isinstance(node, ast.ImportFrom) and node.module.startswith("gdw_sage."):
                edges.add((layer, node.module.split(".")[1]))
    assert ("algebra", "counting") in edges
    assert [edge for edge in edges if LAYERS.index(edge[0]) < LAYERS.index(edge[1])] == []
