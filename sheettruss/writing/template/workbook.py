"""The workbook that people fill in."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from sheettruss import schema
from sheettruss.model.truss import turns_of
from sheettruss.model.units import Display, Kind
from sheettruss.schema import Column, Sheet
from sheettruss.writing.template.lists import OPEN_LISTS, write_lists
from sheettruss.writing.template.live import Typed
from sheettruss.writing.template.preview import write_preview
from sheettruss.writing.xlsx.book import (
    HEADER,
    LABEL,
    MUTED,
    NAVY,
    RULE,
    RULED_BELOW,
    Book,
    Style,
    Worksheet,
    text_width,
)
from sheettruss.writing.xlsx.bulk import BulkRows
from sheettruss.writing.xlsx.page import Page

System = Literal["si", "us"]
Rows = Sequence[Mapping[str, object]]

_LAST_ROW = 1_048_575
_MANY_ROWS = 5000
# By a column's name, its family or its kind, in that order: SI, then US.
_UNITS: dict[str | Kind, tuple[str, str]] = {
    "point": ("m", "ft"),
    "spread": ("kN/m", "kip/ft"),
    "along": ("m", "ft"),
    "Kr{x}": ("kN·m/rad", "kip·ft/rad"),
    "Mass": ("kg", "lb"),
    "E": ("GPa", "ksi"),
    "G": ("GPa", "ksi"),
    "Density": ("kg/m³", "lb/ft³"),
    Kind.LENGTH: ("mm", "in"),
    Kind.AREA: ("mm²", "in²"),
    Kind.SECOND_MOMENT: ("cm⁴", "in⁴"),
    Kind.FORCE: ("kN", "kip"),
    Kind.MOMENT: ("kN·m", "kip·ft"),
    Kind.FORCE_PER_LENGTH: ("kN/m", "kip/in"),
    Kind.STRESS: ("MPa", "ksi"),
    Kind.WEIGHT_PER_VOLUME: ("kN/m³", "lbf/ft³"),
    Kind.TEMPERATURE: ("°C", "°F"),
    Kind.EXPANSION: ("1/°C", "1/°F"),
    Kind.ANGLE: ("°", "°"),
}
_HOW_TO = {
    "1. Fill in": "Type your model over the example on Nodes, Members, Supports and Loads. "
    "The Preview sheet draws it as you type.",
    "2. Solve": "Save, then run \"sheettruss solve\" and this file's name; or save it in your office's watched folder.",
    "3. Read": "The answer appears beside this file, with .results.xlsx at the end of its name. If something is wrong "
    "you get .errors.xlsx instead, with the cell and the remedy for each problem.",
}
_CONVENTIONS = {
    "Columns": "Dark headings are the ones that everyone needs; pale ones can stay blank. Select a cell for a hint.",
    "Units": "They stand in the headings. Change one by retyping it, such as X [mm], "
    "or type a unit in a cell, such as 210 GPa.",
    "Signs": "A force is positive along its axis, so a weight is negative. In the results, tension is positive.",
    "Joints": "Members meet only at their end nodes, and every joint is a pin. Each panel needs its diagonal.",
}
_FOR_FRAMES = {
    "Joints": "Members meet only at their end nodes. Ends says whether each is Rigid, Pinned or has one hinge.",
    "Member axes": "x runs from Start to End, and y points up (on a column, along +X). I major resists bending in the "
    "x–y plane, and I in the other; with I major blank, I serves for both.",
    "Moments": "At nodes they are right-handed: anticlockwise in a plane. In the results, sagging is positive.",
}
_FOR_PARTS = {
    "frame": _FOR_FRAMES,
    "steel": {
        "Steel": "Name a Section, such as IPE 300 or W14x90, and a Material, such as S355 or A992, and leave E and A "
        'blank. "sheettruss sections" lists them. Settings has the Design code, and Combinations the load factors.',
        "Bracing": "Each end of a member is taken as held sideways, and a plane model's nodes out of its plane. Where "
        "they are not, give the buckling lengths and the Unbraced length.",
    },
    "sizing": {
        "Sizing": "The members of a Group that is on Groups get the lightest section that passes. To name a member's "
        "Section yourself, clear its Group."
    },
    "moving": {
        "Vehicles": "Each crosses its Path both ways. A built-in one is a whole lane, unfactored: Factor is the share "
        "that this model carries. The results have a max and a min for its case, and for each combination with it."
    },
}


@dataclass(frozen=True)
class Template:
    """`content` has the rows of each sheet, by column name. `units` overrides the system's, by the keys of _UNITS."""

    axes: str = "xy"
    system: System = "si"
    content: Mapping[str, Rows] = field(default_factory=dict)
    settings: Mapping[str, object] = field(default_factory=dict)
    units: Mapping[str | Kind, str] = field(default_factory=dict)
    parts: tuple[str, ...] = ()

    def has(self, sheet: Sheet, column: Column) -> bool:
        """Whether the column is for this kind of model, or has content."""
        if any(column.name in row for row in self.content.get(sheet.name, ())[:1000]):
            return True
        if column.part == "turn":
            return "frame" in self.parts and column.axis in turns_of(self.axes)
        if column.part == "space frame":
            return "frame" in self.parts and len(self.axes) == 3
        is_wanted = column.part in ("", *self.parts) and column.axis in self.axes
        return is_wanted and (column.holds is not Kind.ANGLE or "y" in self.axes)

    def is_everyday(self, sheet: Sheet, column: Column) -> bool:
        if "steel" in self.parts and sheet is schema.MEMBERS:
            return column.required or column.name in ("Material", "Section", "Ends", "Group")
        return column.everyday or (column.name in ("I", "J", "G") and "frame" in self.parts)

    def columns(self, sheet: Sheet) -> dict[str, Column]:
        return {column.name: column for column in sheet.columns if self.has(sheet, column)}

    def symbol(self, column: Column) -> str:
        symbols = {key: pair[self.system == "us"] for key, pair in _UNITS.items()} | dict(self.units)
        return next((symbols[key] for key in (column.name, column.family, column.holds) if key in symbols), "")


def template_workbook(template: Template) -> bytes:
    book = Book(title="sheettruss model")
    sheets = [own for own in schema.SHEETS if own.part in ("", *template.parts) or own.name in template.content]
    for sheet in sheets:
        if sheet is schema.SETTINGS:
            _write_settings(book, template)
        else:
            _write_sheet(book, sheet, template)
    for name in ("Nodes", "Members"):
        book.workbook.define_name(f"{name}_ids", f"=OFFSET({name}!$A$1,1,0,MAX(1,COUNTA({name}!$A:$A)-1),1)")
    page = Page(book, schema.GUIDE, (18, 95))
    page.title("How to use this workbook")
    page.facts(_HOW_TO.items())
    page.heading("Good to know")
    page.facts((_CONVENTIONS | {k: v for part in template.parts for k, v in _FOR_PARTS.get(part, {}).items()}).items())
    page.heading("The sheets: the first four make a model, and the rest are optional")
    page.facts((sheet.name, sheet.help) for sheet in sheets)
    typed = {
        own: Typed(own.name, list(template.columns(own)), template.content.get(own.name, ())) for own in schema.SHEETS
    }
    write_preview(book, template.axes, typed)
    write_lists(book, template.system == "us", typed)
    return book.to_bytes()


def _write_sheet(book: Book, sheet: Sheet, template: Template) -> None:
    rows = template.content.get(sheet.name, ())
    columns = template.columns(sheet)
    if sheet is schema.COMBINATIONS:
        cases = [name for row in rows for name in row if name not in columns] or ["Dead", "Live", "Wind"]
        columns |= dict.fromkeys(cases, schema.FACTOR)
    worksheet = book.sheet(sheet.name, landscape=True)
    worksheet.set_tab_color(NAVY if sheet in schema.SHEETS[:4] else RULE)
    table = [_cells(rows, name, column) for name, column in columns.items()]
    is_bulk = len(rows) > _MANY_ROWS and _write_in_bulk(book, worksheet, [cells[1:] for cells in table])
    for index, ((name, column), cells) in enumerate(zip(columns.items(), table, strict=True)):
        heading = Display(template.symbol(column)).heading(name)
        # Ids are typed into text cells, so that 1.10 stays 1.10 and 1-2 does not become a date.
        style: Style = {"num_format": "@"} if column.holds == "id" else {}
        style["align"] = "right" if isinstance(column.holds, Kind) else "center"
        texts = [heading, *column.choices, *(cell for cell in set(cells) if isinstance(cell, str))]
        is_everyday, least = template.is_everyday(sheet, column), 18 if name in (*OPEN_LISTS, "Path") else 10
        outline = {} if is_everyday or column is schema.FACTOR else {"level": 1}
        worksheet.set_column(
            index, index, min(max(least, *(text_width(text) + 3 for text in texts)), 60), book.format(style), outline
        )
        book.put(
            worksheet,
            0,
            index,
            heading,
            book.format((HEADER if is_everyday else LABEL) | {"align": style["align"]}),
        )
        for row, cell in enumerate(cells[:1] if is_bulk else cells, 1):
            book.put(worksheet, row, index, cell, book.format(style) if cell != "" or is_bulk else None)
        _hint(worksheet, (0, index, 0, index), column, {"validate": "any"})
        _hint(worksheet, (1, index, _LAST_ROW, index), column, _drop_down(column))
    worksheet.set_row(0, 24)
    worksheet.freeze_panes(1, 1)
    worksheet.repeat_rows(0)


def _cells(rows: Rows, name: str, column: Column) -> list[object]:
    cells = [row.get(name, "") for row in rows]
    return list(map(str, cells)) if column.holds == "id" else cells


def _write_in_bulk(book: Book, worksheet: Worksheet, table: Sequence[Sequence[object]]) -> bool:
    """The rows after the first, unless a column mixes text with fractions."""
    kinds = [set(map(type, cells)) for cells in table]
    if any(str in own and own - {str, int} for own in kinds):
        return False
    arrays = [np.array(cells, object if str in own else float) for cells, own in zip(table, kinds, strict=True)]
    book.bulk.append(BulkRows(worksheet.index, arrays))
    return True


def _drop_down(column: Column) -> dict[str, Any]:
    if column.name in OPEN_LISTS:
        return {"validate": "list", "source": OPEN_LISTS[column.name], "show_error": False}
    if not column.choices and not column.refers_to:
        return {"validate": "any"}
    # It only warns, so that members can be typed before their nodes.
    return {
        "validate": "list",
        "source": list(column.choices) or f"={column.refers_to}_ids",
        "error_type": "warning",
    }


def _hint(worksheet: Worksheet, cells: tuple[int, int, int, int], column: Column, rule: dict[str, Any]) -> None:
    worksheet.data_validation(*cells, rule | {"input_title": column.name, "input_message": column.help})


def _write_settings(book: Book, template: Template) -> None:
    worksheet = book.sheet("Settings", landscape=True)
    worksheet.set_tab_color(RULE)
    longest = max((text_width(str(value)) + 2 for value in template.settings.values()), default=0)
    for index, (heading, width) in enumerate(
        {"Setting": 20, "Value": max(longest, 28), "Unit": 7, "Notes": 70}.items()
    ):
        worksheet.set_column(index, index, width)
        book.put(worksheet, 0, index, heading, book.format(HEADER))
    options = [
        own
        for own in schema.OPTIONS
        if (own.part in ("", *template.parts) and own.axis in template.axes) or own.name in template.settings
    ]
    for row, option in enumerate(options, 1):
        cells = (option.name, template.settings.get(option.name), template.symbol(option), option.help)
        styles: tuple[Style, ...] = (
            {"bold": True},
            {"align": "left", "bg_color": "#FFF9DB"},
            {},
            {"font_color": MUTED},
        )
        for index, (cell, style) in enumerate(zip(cells, styles, strict=True)):
            book.put(worksheet, row, index, cell, book.format(style | RULED_BELOW))
        _hint(worksheet, (row, 1, row, 1), option, _drop_down(option))
    worksheet.set_row(0, 24)
    worksheet.freeze_panes(1, 0)
