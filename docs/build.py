"""Write the pages that come from the code. Run it after changing a diagnostic or a table."""

from collections.abc import Iterator
from pathlib import Path

from fpr_xl.diagnostics import catalogue
from fpr_xl.model.fields import PLANT, Field
from fpr_xl.tables.schema import TABLES
from fpr_xl.tables.schema.table import Found, Table

PAGE = Path(__file__).with_name("diagnostics.md")
INTRODUCTION = """\
# Diagnostics

Every error and warning about a workbook has a code, which `solve --json` gives under `diagnostics`
with its severity, cell and message. A code keeps its meaning from release to release, so a program
may test for it. The wording of a message may change.

An error withholds the answers that it touches. With a warning they are given, but deserve a look.

`python docs/build.py` writes this page from `fpr_xl/diagnostics/`.
"""
TABLES_PAGE = PAGE.with_name("tables.md")
ON_TABLES = """\
# Tables known by name

The labels that [the master schedule](schedule.md) adds to the plant, the customers and the
products, and the tables that are known by the name of their sheet, Excel table, defined name or CSV
file. **Bold** labels are required. The other labels are in [Fields](fields.md).

`python docs/build.py` writes this page from `fpr_xl/tables/schema/`.
"""


def page() -> str:
    lines = [INTRODUCTION.rstrip()]
    for subject, diagnostics in catalogue().items():
        lines += ["", f"## {subject.rstrip('.')}", "", "| Code | Severity | Meaning |"]
        lines.append("| --- | --- | --- |")
        lines += (f"| `{each.code}` | {each.severity} | {each.meaning} |" for each in diagnostics)
    return "\n".join(lines) + "\n"


def tables_page() -> str:
    lines = [ON_TABLES.rstrip()]
    for table in TABLES:
        is_added_to = table.found is Found.ANYWHERE
        if fields := table.additions if is_added_to else table.fields:
            lines += ["", f"## {table.name}", ""]
            lines += [] if is_added_to else [" ".join(_about(table)), ""]
            lines += ["| Label | Unit | Meaning | Rule | Also read as |", "| --- " * 5 + "|"]
            lines += (_row(field, table) for field in fields)
    return "\n".join(lines) + "\n"


def _about(table: Table) -> Iterator[str]:
    yield table.help
    if across := table.across:
        cells = " or ".join(f"`{field.label}`" for field in across.cells)
        heads = " or each ".join(f"`{f.label}`" for f in (across.headers, across.turned) if f)
        yield f"Each {heads} may head a column that holds the {cells}."
    for required, others in table.stand_ins.items():
        yield f"{' or '.join(f'`{each.label}`' for each in others)} may replace `{required.label}`."
    if table.other_names:
        yield f"It may also be called {', '.join(table.other_names)}."


def _row(field: Field, table: Table) -> str:
    label = f"**{field.label}**" if field in table.required else field.label
    homes = dict.fromkeys(home.name for home, _ in table.references.get(field, ()))
    rule = f"must be in {' or '.join(homes)}" if homes else field.kind.rule
    also = "as in the plant" if field in PLANT else ", ".join(field.names[1:])
    return f"| {label} | {field.unit} | {field.help} | {rule} | {also} |"


if __name__ == "__main__":
    TABLES_PAGE.write_text(tables_page(), "utf-8", newline="\n")
    PAGE.write_text(page(), "utf-8", newline="\n")
