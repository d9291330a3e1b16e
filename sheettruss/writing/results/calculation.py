"""The Calculation sheet: each governing check as it would be done by hand, in live formulas."""

import re
from typing import Any

import numpy as np

from sheettruss.design.calculations import MOST_CALCULATIONS, Calculation, calculations, governing_rows, working_units
from sheettruss.design.codes import Step
from sheettruss.model.problems import named, quoted
from sheettruss.model.results import Analysis, CodeChecks, exceeds_limit
from sheettruss.model.units import Kind, Units, raised
from sheettruss.writing.xlsx.book import (
    BAD,
    DOUBTFUL,
    GOOD,
    LABEL,
    MUTED,
    RULED_BELOW,
    WRAPPED,
    Book,
    Style,
    height_for,
)
from sheettruss.writing.xlsx.page import Page

_HEADINGS = {"Quantity": 31, "Symbol": 10, "Formula": 33, "Value": 13, "Unit": 7, "": 12, "Clause": 14}
_TEXT: Style = WRAPPED | RULED_BELOW | {"font_size": 10}
_NUMBER: Style = RULED_BELOW | {"font_size": 10, "valign": "top", "align": "right"}
_GIVEN: Style = {"bg_color": "#FFF9DB", "font_color": "#0033CC"}
_SUBSCRIPT = re.compile(r"_([^\W²³⁴]+(?:,[^\W²³⁴]+)*)")


def write_calculation(book: Book, analysis: Analysis, checks: CodeChecks) -> None:
    page = Page(book, "Calculation", list(_HEADINGS.values()))
    page.title(f"Calculation to {analysis.truss.settings.code}")
    page.paragraph(
        "The governing check of each group or section, the worst first. Yellow values are given, and the others are "
        "formulas that follow them. Each formula is the one that holds for these values, under the condition beside "
        "it: after a large change, solve again. Summary lists what the checks assume.",
        {"font_color": MUTED},
    )
    if len(left := np.unique(checks.rows.members[checks.rows.reasons != ""])):
        members = named("member", [analysis.truss.members.ids[member] for member in left])
        page.paragraph(f"Not every check could be made for {members}. Checks says which, and why.", DOUBTFUL)
    for own in calculations(analysis, checks):
        _write_one(page, analysis, checks, own)
    if (more := len(governing_rows(analysis, checks)) - MOST_CALCULATIONS) > 0:
        page.paragraph(f"{more:,} more, which are used less, are only on Checks.")


def _write_one(page: Page, analysis: Analysis, checks: CodeChecks, own: Calculation) -> None:
    truss, rows, book = analysis.truss, checks.rows, page.book
    page.heading(f"{own.subject}: {rows.checks[own.row].lower()}")
    member, case = truss.members.ids[rows.members[own.row]], truss.case_names[rows.cases[own.row]]
    used = f"As solved, the utilisation is {rows.utilisation[own.row]:.3f}, by {rows.clauses[own.row]}."
    page.paragraph(f"Member {member}, in case {quoted(case)}. {used}", keep_with_next=True)
    if len(left := rows.checks[(rows.members == rows.members[own.row]) & (rows.reasons != "")]):
        page.paragraph(f"Not checked in this member: {', '.join(left).lower()}.", DOUBTFUL, keep_with_next=True)
    for column, heading in enumerate(_HEADINGS):
        style = LABEL | {
            "align": "right" if heading == "Value" else "left",
            "indent": int(heading in ("Unit", "Clause")),
        }
        book.put(page.sheet, page.row, column, heading, book.format(style))
    page.advance(1, 15, keep_with_next=True)
    cells = [f"D{page.row + 1 + index}" for index in range(len(own.steps))]
    for index, step in enumerate(own.steps):
        height = _write_step(page, step, cells, truss.units)
        page.advance(1, height, keep_with_next=index < 2 or index >= len(own.steps) - 2)
    fails = bool(exceeds_limit(rows.utilisation[[own.row]])[0])
    formula, style = f'=IF(ROUND({cells[-1]},9)>1,"FAILS","Passes")', {"bold": True, "align": "right"}
    page.sheet.write_formula(page.row, 3, formula, book.format(style), "FAILS" if fails else "Passes")
    for word, colours in (("FAILS", BAD), ("Passes", GOOD)):
        rule = {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": book.format(colours)}
        page.sheet.conditional_format(page.row, 3, page.row, 3, rule)
    page.advance(1, 15)


def _write_step(page: Page, step: Step, cells: list[str], units: Units) -> float:
    """Returns the row's height."""
    book, sheet, row, working = page.book, page.sheet, page.row, working_units(units)
    reading = "" if step.formula is None else step.reading + f",  as {step.condition}" * bool(step.condition)
    texts = {0: step.meaning, 1: step.symbol, 2: reading, 6: step.clause}
    for column, text in texts.items():
        _with_subscripts(page, column, text, _TEXT | {"indent": int(column == 6)})
    book.put(sheet, row, 4, _unit(step, working), book.format(_TEXT | {"indent": 1}))
    style = _NUMBER | {"num_format": "0" if step.symbol.startswith("class") else _figures(step.value)}
    if step.formula is None:
        book.put(sheet, row, 3, step.value, book.format(style | _GIVEN))
    else:
        sheet.write_formula(row, 3, "=" + step.formula.format(*cells), book.format(style), step.value)
    kind = {(0, 1): Kind.FORCE, (1, 1): Kind.MOMENT}.get(step.dimension)
    if kind and units.symbol(kind) != working.symbol(kind):
        factor = working.size(kind) / units.size(kind)
        shown = book.format(_NUMBER | {"num_format": f'{_figures(step.value * factor)}" {units.symbol(kind)}"'})
        sheet.write_formula(row, 5, f"=D{row + 1}*{factor:.12g}", shown, step.value * factor)
    else:
        book.put(sheet, row, 5, "", book.format(_TEXT))
    widths = list(_HEADINGS.values())
    height = max(height_for(text.replace("_", ""), 1.15 * widths[column]) for column, text in texts.items())
    sheet.set_row(row, height)
    return height


def _with_subscripts(page: Page, column: int, text: str, style: Style) -> None:
    book, parts = page.book, _SUBSCRIPT.split(text)
    if len(parts) == 1:
        book.put(page.sheet, page.row, column, text, book.format(style))
        return
    fonts = [book.format({"font_size": 10}), book.format({"font_size": 10, "font_script": 2})]
    runs: list[Any] = [item for index, part in enumerate(parts) if part for item in (fonts[index % 2], part)]
    page.sheet.write_rich_string(page.row, column, *runs, book.format(style))


def _unit(step: Step, units: Units) -> str:
    (length, force), (of_length, of_force) = step.dimension, (units.symbol(own) for own in (Kind.LENGTH, Kind.FORCE))
    if step.dimension == (-2, 1):
        return "ksi" if of_force == "kip" else "MPa"
    powers = [(of_force, force), (of_length, length)]
    return "·".join(symbol + raised(str(power)) * (power != 1) for symbol, power in powers if power)


def _figures(value: float) -> str:
    size = abs(value)
    if size >= 1e10 or 0 < size < 1e-3:
        return "0.000E+00"
    if size >= 1e3:
        return "#,##0"
    # Even a whole number has decimals to show, since it may be retyped.
    return "0.0000" if 0 < size < 0.1 else "0.000" if size < 10 else "0.00" if size < 100 else "0.0"
