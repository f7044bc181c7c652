"""The floors of the architecture, and the docs that come from the code."""

import ast
import re
import runpy
from pathlib import Path

import pytest

from fpr_xl.functions import REGISTRY
from fpr_xl.model.fields import CUSTOMERS, FACTORS, PLANT, POLICY, PRODUCT, TOTAL_DEMAND

ROOT = Path(__file__).parents[1]
FLOORS = {
    "cells cldr diagnostics errors figures files processes progress sparse terminal": 0,
    "model xlsx": 1,
    "tables": 2,
    "analyses": 3,
    "functions api": 4,
    "workbook": 5,
    "batch excel libreoffice": 6,
    "cli commands udfs __main__ __init__": 7,
}
FLOOR = {name: floor for names, floor in FLOORS.items() for name in names.split()}
ROOMS = {
    "tables": ["schema", "words", "finding", "reading", "results"],
    "workbook": ["book", "styles", "formulas", "formats", "sheets", "fill"],
}
PACKAGE = ROOT / "fpr_xl"


def parts_of(folder):
    return {path.stem for path in folder.glob("[a-z]*")} - {"py"}


def imports_of(folder, part):
    """Each file of a module or folder, with each dotted name of ours that it imports."""
    for path in [*folder.glob(f"{part}.py"), *folder.glob(f"{part}/**/*.py")]:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom):
                names = [f"{node.module}.{alias.name}" for alias in node.names]
            else:
                names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            yield from ((path, name.split(".")[1:]) for name in names if name.startswith("fpr_xl."))


@pytest.mark.parametrize("part", FLOOR)
def test_imports_point_down(part):
    assert parts_of(PACKAGE) <= FLOOR.keys()
    may_share = FLOOR[part] in (0, 7)
    for path, (other, *_) in imports_of(PACKAGE, part):
        floor = FLOOR.get(other, 0)  # else a name of the package itself, such as its version
        assert other == part or floor < FLOOR[part] + may_share, f"{path} imports {other}"


@pytest.mark.parametrize("part", ROOMS)
def test_a_room_imports_only_from_those_before_it(part):
    rooms = ROOMS[part]
    assert parts_of(PACKAGE / part) == set(rooms)
    for index, room in enumerate(rooms):
        for path, name in imports_of(PACKAGE / part, room):
            assert name[0] != part or name[1] in rooms[: index + 1], f"{path} imports {name[1]}"


def field_rows(fields):
    """The lines of a table of docs/fields.md."""
    for field in fields:
        label = f"**{field.label}**" if field.required else field.label
        also = ", ".join([*field.symbols.split(), *field.names[1:]])
        yield f"| {label} | {field.unit} | {field.help} | {field.kind.rule} | {also} |"


def test_the_reference_of_fields_is_the_field_list():
    page = (ROOT / "docs" / "fields.md").read_text("utf-8")
    for fields in (PLANT, CUSTOMERS, (TOTAL_DEMAND, *POLICY, *FACTORS), [PRODUCT]):
        assert "\n".join(field_rows(fields)) + "\n" in page


def test_every_function_is_documented_with_its_arguments():
    page = (ROOT / "docs" / "functions.md").read_text("utf-8")
    for function in REGISTRY.values():
        names = (f"[{a.name}]" if a.optional else a.name for a in function.arguments)
        assert f"`{function.name}({', '.join(names)})`" in page


def prose_of(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)


def anchors_of(page):
    """As GitHub makes them from the headings: a repeated one gets -1, -2 and so on."""
    headings = re.findall(r"^#+ (.+)", prose_of(page), flags=re.MULTILINE)
    slugs = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
    repeats = [slugs[:at].count(slug) for at, slug in enumerate(slugs)]
    return [f"{slug}-{n}" if n else slug for slug, n in zip(slugs, repeats, strict=True)]


def broken_links(page):
    for link in re.findall(r"\]\((?!http)([^)]+)\)", prose_of(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors_of(target)):
            yield link


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))], ids=lambda page: page.name
)
def test_links_within_the_docs_lead_somewhere(page):
    assert list(broken_links(page)) == []


def test_a_link_to_a_missing_page_or_heading_is_noticed(tmp_path):
    page = tmp_path / "a.md"
    page.write_text(
        "# The horizon's end\n## Times\n## Times\n```\n# Code\n```\n"
        "[1](#the-horizons-end) [2](a.md#times-1) [3](#code) [4](a.md#time) [5](b.md)\n"
    )
    assert list(broken_links(page)) == ["#code", "a.md#time", "b.md"]


def test_the_page_of_tables_is_what_the_declarations_give():
    """If not, run `python docs/build.py`."""
    build = runpy.run_path(str(ROOT / "docs" / "build.py"))
    assert build["TABLES_PAGE"].read_text("utf-8") == build["tables_page"]()
