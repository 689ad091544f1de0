"""One class name means one thing, and each package says what it is for."""

import ast
from collections import defaultdict

from tests.workspaces import REPOSITORY

MODULES = {
    path.relative_to(REPOSITORY): ast.parse(path.read_text(encoding="utf-8"))
    for package in ("aszf", "builder", "notify", "archive")
    for path in (REPOSITORY / package).rglob("*.py")
}


def test_no_public_class_name_is_defined_twice():
    places = defaultdict(list)
    for path, module in MODULES.items():
        for node in module.body:
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                places[node.name].append(path)
    assert len(places) > 100
    assert {name: paths for name, paths in places.items() if len(paths) > 1} == {}


def test_every_module_has_a_docstring():
    assert [path for path, module in MODULES.items() if not ast.get_docstring(module)] == []
