"""Titles, legends and group headings, of which a few reverse what the numbers mean."""

import re
from collections.abc import Iterator

from sheettruss.model.problems import Findings, Place, quoted
from sheettruss.model.units import Kind, Unit, parse_unit, plain
from sheettruss.reading.files.grid import Grid
from sheettruss.reading.tables.flags import digit_of
from sheettruss.reading.tables.header import Header
from sheettruss.reading.tables.headings import understand
from sheettruss.reading.tables.numbers import looks_numeric
from sheettruss.reading.tables.table import Field
from sheettruss.schema import Sheet, spellings
from sheettruss.schema.spellings import simplified, words_of

_LEGEND = re.compile(r"\b([01])\s*(?:=|:|-|for|if|is|means)\s*([^\W\d]+)|([^\W\d]+)\s*[=:]\s*([01])\b(?!\s*[=:])")
_DOWN = r"(down|abajo|baixo|unten|vers le bas)"
_DOWN_IS_POSITIVE = re.compile(
    rf"{_DOWN}\w*\W*(is |are |as )?(positi|\+)|(positi\w+|\+(ve)?)\W*(is |hacia |para |nach )?{_DOWN}"
)
_POINTS_BACK = re.compile(rf"[↓⬇←⬅]|^-\s*\w|{_DOWN}")


def question_captions(grid: Grid, header: Header, sheet: Sheet, fields: list[Field], findings: Findings) -> None:
    flags = [field for field in fields if field.column.name.startswith(("Fix", "U")) and field.column.axis]
    forces = [field for field in fields if field.column.holds is Kind.FORCE and field.filled.any()]
    has_digits = any(digit_of(cell) is not None for field in flags for cell in set(field.cells))
    for place, text in _texts(grid, header) if has_digits or forces else ():
        if has_digits and _has_zero_for_fixed(text):
            findings.error(
                place,
                f"{quoted(text)} has 0 for fixed, but sheettruss reads 1 as fixed.",
                "Write Fixed or Free in place of the numbers, and delete the legend.",
            )
        if forces and any(map(_DOWN_IS_POSITIVE.search, re.split("[,;/.]| and ", plain(text).lower()))):
            _refuse_sign(place, text, findings)
    for field in flags:
        for text in _over(grid, header, field):
            if set(words_of(text)) & spellings.RELEASED and not set(words_of(text)) & {"fixed", "0", "1"}:
                findings.error(
                    field.header,
                    f"{quoted(text)} marks the free directions, but sheettruss reads a mark as fixed.",
                    "Head the columns Fix X and Fix Y, and write Fixed or Free.",
                )
    for field in forces:
        for text in _over(grid, header, field):
            if _POINTS_BACK.search(lowered := plain(text).lower()) and not re.search("nega|-ve", lowered):
                _refuse_sign(field.header, text, findings)
    groups = {text for field in forces for text in _over(grid, header, field)[1:] if not understand(text, sheet)}
    if len({text for text in groups if not parse_unit(text.strip("[]()"))}) > 1:
        findings.warn(
            forces[0].header,
            "The forces stand under different captions, and were all taken to act together.",
            "If the captions are load cases, give each force a row of its own and a Case.",
        )


def units_mentioned(grid: Grid, header: Header) -> tuple[Unit, ...]:
    """In the sheet's name or above its header: `Loads (kN)`, `All dimensions in mm`."""
    texts = [grid.name, *(cell for cell in grid.cells[: header.top].flat if isinstance(cell, str))]
    found = (word for text in texts for word in re.findall(r"(?:[(\[]|\bin |[Uu]nits?:? )([^\s()\[\],;]+)", text))
    return tuple(filter(None, map(parse_unit, found)))


def _refuse_sign(place: Place, text: str, findings: Findings) -> None:
    findings.error(
        place,
        f"{quoted(text)} reverses the sign of the forces, but sheettruss takes a force as positive along its axis.",
        "Type a downward force as negative, and delete this.",
    )


def _has_zero_for_fixed(text: str) -> bool:
    pairs = ((a or d, simplified(b or c)) for a, b, c, d in _LEGEND.findall(text))
    return any(word in (spellings.FIXED if digit == "0" else spellings.FREE) for digit, word in pairs if len(word) > 1)


def _texts(grid: Grid, header: Header) -> Iterator[tuple[Place, str]]:
    """Those near the top of the sheet and at its foot that are long enough to be a legend."""
    rows = range(len(grid.rows))
    for row in sorted({*rows[: header.bottom + 50], *rows[-20:]}):
        for column, cell in enumerate(grid.cells[row]):
            if isinstance(cell, str) and 5 < len(cell) < 500:
                yield grid.place(row, column), cell


def _over(grid: Grid, header: Header, field: Field) -> list[str]:
    """The column's heading, then what stands directly on top of it."""
    column = int(grid.columns.searchsorted(field.position))
    rows = [row for row in (header.top, header.top - 1) if row >= 0 and grid.rows[row] >= grid.rows[header.top] - 1]
    above = [grid.cells[row, column] for row in rows if row < header.bottom and column > min(header.headings)]
    return [
        field.title,
        *(cell for cell in above if isinstance(cell, str) and cell.strip() and not looks_numeric(cell)),
    ]
