"""Moving a sheet that openpyxl built, with its charts, into a user's workbook."""

import re

from fpr_xl.errors import FprError
from fpr_xl.xlsx.markup import add_child, child, namespace
from fpr_xl.xlsx.package import Package
from fpr_xl.xlsx.workbook import SPREADSHEET_TYPE, Workbook

_STYLED = re.compile(rb'(<(?:c|row|col) [^>]*?\b(?:s|style)=")(\d+)')
_TRANSITIONAL = re.compile(
    rb'((?:xmlns(?::\w+)?|uri)=")http://schemas\.openxmlformats\.org/(\w+)/2006/'
)


def graft(host: Workbook, donor: Workbook, name: str) -> None:
    """Add the donor's sheet of this name or, if the host has one, replace its contents."""
    package, source = host.package, donor.sheet_parts[name]
    strict = namespace(host.root) != namespace(donor.root)
    styles = [b"%d" % style for style in host.styles.adopt(donor.styles)]
    xml = _STYLED.sub(lambda match: match[1] + styles[int(match[2])], donor.package.read(source))
    xml = _respelled(xml.replace(b' tabSelected="1"', b"", 1), strict)

    if part := host.sheet_parts.get(name):
        if any(link.kind in ("table", "pivotTable") for link in package.related(part)):
            raise FprError(
                f"The sheet {name} holds a table of yours. Move it to another sheet or, if it is "
                "our list, choose Table Design > Convert to Range."
            )
        if code_name := re.search(rb'<sheetPr[^>]*?( codeName="[^"]*")', package.read(part)):
            xml = xml.replace(b"<sheetPr", b"<sheetPr" + code_name[1], 1)  # its macros hang on it
        if host.sheet(name).formulas:  # the chain would list cells that are gone; Excel rebuilds it
            package.unrelate(host.part, "calcChain")
        package.unrelate(part)
        package.write(part, xml)
    elif name.casefold() in map(str.casefold, host.tabs):
        raise FprError(f"A chart sheet is called {name}. Rename it to make way for ours.")
    else:
        part = package.add("xl/worksheets/sheet{}.xml", SPREADSHEET_TYPE.format("worksheet"), xml)
        _add_tab(host, name, part)
    host.forget_sheet(name)
    _copy_related(donor.package, source, host, part, strict)
    for defined in donor.names:  # the print area
        host.define(defined)


def _add_tab(host: Workbook, name: str, part: str) -> None:
    relationships = host.relationship_namespace
    id = host.package.relate(host.part, f"{relationships}/worksheet", part)
    tabs = child(host.package.edit(host.part), "sheets")
    number = 1 + max(int(tab.get("sheetId", 0)) for tab in tabs)
    add_child(tabs, "sheet", name=name, sheetId=str(number)).set(f"{{{relationships}}}id", id)


def _copy_related(donor: Package, source: str, host: Workbook, target: str, strict: bool) -> None:
    for link in donor.related(source):
        pattern = re.sub(r"\d*\.xml$", "{}.xml", link.part)
        xml = _respelled(donor.read(link.part), strict)
        part = host.package.add(pattern, donor.content_type(link.part), xml)
        host.package.relate(target, f"{host.relationship_namespace}/{link.kind}", part, link.id)
        _copy_related(donor, link.part, host, part, strict)


def _respelled(xml: bytes, strict: bool) -> bytes:
    return _TRANSITIONAL.sub(rb"\1http://purl.oclc.org/ooxml/\2/", xml) if strict else xml
