"""OpenDocument spreadsheets, from their XML. Through pandas an error cell would be a blank or a 0."""

import datetime
import re
import zipfile
from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element, iterparse

from sheettruss.model.units import parse_unit
from sheettruss.reading.files.appearance import UNCALCULATED, Appearance, Font, Merge, Shown, error_cell
from sheettruss.reading.files.worksheet import Worksheet, require_within_limits

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text", "style")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_ERROR = re.compile(r"#[^\W\d][\w/.]*[!?]|#N/?[ADV]|Err:\d+")
_NUMBER_AND_UNIT = re.compile(r"\W*([\d.,\s]+(?:E[-+]?\d+)?)\s*([^\d\s.,].*)")


def worksheets(archive: zipfile.ZipFile) -> list[Worksheet]:
    found, sheet = [], _Sheet({})
    hidden_styles: set[str | None] = set()
    for part in [name for name in ("styles.xml", "content.xml") if name in archive.namelist()]:
        with archive.open(part) as content:
            for _, element in iterparse(content):
                if element.tag == f"{_STYLE}style":
                    sheet.fonts[element.get(f"{_STYLE}name")] = _font(element, sheet.fonts)
                    if any(child.get(f"{_TABLE}display") == "false" for child in element):
                        hidden_styles.add(element.get(f"{_STYLE}name"))
                elif element.tag == f"{_TABLE}table-column":
                    sheet.add_column(element)
                elif element.tag == f"{_TABLE}table-row":
                    sheet.add_row(element)
                    element.clear()
                elif element.tag == f"{_TABLE}table":
                    sheet.seen.is_hidden = element.get(f"{_TABLE}style-name") in hidden_styles
                    # A table without a name is the copy that a link to another file keeps.
                    if element.find(f"{_TABLE}table-source") is None or "#" not in element.get(f"{_TABLE}name", "#"):
                        found.append(Worksheet.of(element.get(f"{_TABLE}name", ""), None, sheet.seen))
                    sheet = _Sheet(sheet.fonts)
    return found


def _font(style: Element, fonts: dict[str | None, Font]) -> Font:
    font = fonts.get(style.get(f"{_STYLE}parent-style-name"), Font())
    for text in style.iterfind(f"{_STYLE}text-properties"):
        line = text.get(f"{_STYLE}text-line-through-style") or text.get(f"{_STYLE}text-line-through-type")
        position = text.get(f"{_STYLE}text-position", "")
        font = Font(font.is_struck if line is None else line != "none", bool(re.match("super|[1-9]", position)))
    return font


class _Sheet:
    def __init__(self, fonts: dict[str | None, Font]) -> None:
        self.fonts, self.seen, self._row = fonts, Appearance(), 0
        self._column_styles: list[str | None] = []

    def add_column(self, element: Element) -> None:
        first, count = len(self._column_styles), min(_count(element, "columns-repeated"), 2**14)
        self._column_styles += [element.get(f"{_TABLE}default-cell-style-name")] * count * (first < 2**14)
        if element.get(f"{_TABLE}visibility", "visible") != "visible":
            self.seen.hidden_columns.append(range(first, first + count))

    def add_row(self, element: Element) -> None:
        rows, column = range(self._row, self._row + _count(element, "rows-repeated")), 0
        if element.get(f"{_TABLE}visibility", "visible") != "visible":
            self.seen.hidden_rows.append(rows)
        for cell in element:
            columns = range(column, column + _count(cell, "columns-repeated"))
            if cell.tag == f"{_TABLE}table-cell" and (
                len(cell) or {f"{_OFFICE}value-type", f"{_TABLE}formula"} & set(cell.keys())
            ):
                self._add_cell(cell, rows, columns)
            column = columns.stop
        self._row = rows.stop

    def _add_cell(self, cell: Element, rows: range, columns: range) -> None:
        seen, first = self.seen, (rows.start, columns.start)
        require_within_limits("", len(rows), len(seen.cells) + len(rows) * len(columns))
        style = cell.get(f"{_TABLE}style-name") or next(
            iter(self._column_styles[columns.start : columns.start + 1]), None
        )
        font, paragraphs = self.fonts.get(style, Font()), cell.findall(f"{_TEXT}p")
        seen.see_runs(first, [run for p in paragraphs for run in [("\n", font), *self._runs(p, font)]][1:])
        seen.cells |= dict.fromkeys(product(rows, columns), _value(cell, str(seen.cells[first])))
        seen.struck.update(product(rows, columns) if first in seen.struck else ())
        down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
        if down * across > 1:
            seen.merges.append(Merge(*first, rows.start + down - 1, columns.start + across - 1))

    def _runs(self, element: Element, font: Font) -> Iterator[tuple[str, Font]]:
        if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
            yield " " * min(int(element.get(f"{_TEXT}c", 1)), 100), font
        font = self.fonts.get(element.get(f"{_TEXT}style-name"), font)
        yield element.text or "", font
        for child in element:
            yield from self._runs(child, font)
            yield child.tail or "", font


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _value(cell: Element, shown: str) -> object:
    kind, stored, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_OFFICE}value"), cell.get(f"{_TABLE}formula")
    if cell.get(f"{_CALC}value-type") == "error" or ((formula or stored) and _ERROR.fullmatch(shown)):
        return error_cell(shown)
    if kind in ("float", "percentage", "currency"):
        return _number(float(stored), shown) if stored else UNCALCULATED
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    if kind in ("date", "time"):
        return datetime.date.min
    return cell.get(f"{_OFFICE}string-value") or (UNCALCULATED if formula and not len(cell) else shown)


def _number(stored: float, shown: str) -> float:
    """With the unit that its format shows, unless the format also scales it out of recognition."""
    match = _NUMBER_AND_UNIT.fullmatch(shown)
    if not match or match[2].lower() == "k" or not (unit := parse_unit(match[2].strip(" )"))):
        return stored
    if unit.symbol == "%":
        return Shown.of(stored, 100 * stored, unit)
    readings = [re.sub(rf"[\s{group}]", "", match[1]).replace(",", ".") for group in ",."]
    sizes = [float(text) for text in readings if re.fullmatch(r"\d*\.?\d+(E[-+]?\d+)?", text)]
    fitting = (n for n in (stored, stored / 1e3, stored / 1e6) if any(abs(abs(n) - s) <= 0.5 + s / 20 for s in sizes))
    return Shown.of(stored, next(fitting, stored), unit)
