import ast

import pytest

from tests.support import ROOT

# A module may import from its own part and from the rows below, and from no other.
LAYERS = [
    {"__init__", "__main__"},
    {"cli", "api"},
    {"batch"},
    {"reading", "writing"},
    {"drawing"},
    {"design"},
    {"analysis"},
    {"stiffness"},
    {"schema"},
    {"model"},
    {"version"},
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts}
PACKAGE = ROOT / "sheettruss"


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom | ast.Import):
            yield from (f"{getattr(node, 'module', '')}.{alias.name}".strip(".").split(".") for alias in node.names)


@pytest.mark.parametrize("part", sorted(LEVEL))
def test_imports_point_down(part):
    files = list((PACKAGE / part).rglob("*.py")) or [PACKAGE / f"{part}.py"]
    used = {name[1] for file in files for name in imports(file) if name[0] == "sheettruss"} - {part}
    assert {other for other in used if LEVEL[other] <= LEVEL[part]} == set()


def test_every_part_has_a_layer():
    assert {path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in PACKAGE.rglob("*.py")} == set(LEVEL)
