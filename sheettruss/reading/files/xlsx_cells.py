"""The cells of an xlsx sheet that pandas does not give as the user sees them, through openpyxl.

Its sheet parser is used alone: loading a workbook takes in every sheet, and stops at any oddity in any part.
"""

import re
import warnings
from collections.abc import Iterator
from io import BytesIO
from itertools import product
from typing import Any
from xml.etree import ElementTree

from openpyxl.cell.rich_text import CellRichText
from openpyxl.styles.numbers import is_date_format
from openpyxl.utils import range_boundaries
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser, parse_richtext_string
from openpyxl.xml.constants import SHEET_MAIN_NS

from sheettruss.reading.files.appearance import Appearance, Font, Style, error_cell
from sheettruss.reading.files.formulas import Formula
from sheettruss.reading.files.worksheet import require_within_limits

_PREFIX = re.compile(rb"(?<=<)(/?)\w+:")
_PARTS = re.compile(rb"(?s).*?<worksheet(?P<root>[^>]*>)(?P<head>.*?)(?P<rows><sheetData.*)</sheetData>")
_FONT_DETAIL = re.compile(rb"<(?:rFont|family|charset|scheme|color|sz|u|phoneticPr)\b[^>]*/>|<rPh\b.*?</rPh>")


class _Parser(WorkSheetParser):  # type: ignore[misc]
    def parse_cell(self, element: ElementTree.Element) -> dict[str, Any]:
        """With the formula beside its stored value. An empty text is a result; an empty number is none."""
        cell: dict[str, Any] = super().parse_cell(element)
        if cell["value"] is None and element.get("t") == "str" and element.find("{*}v") is not None:
            cell["value"] = ""
        return cell | {"formula": element.find(FORMULA_TAG)}


class CellReader:
    def __init__(self, string_items: list[bytes], styles: list[Style]) -> None:
        self._items, self._styles = string_items, dict(enumerate(styles))

    def __getitem__(self, index: int) -> Any:
        """A shared string, parsed only when a cell asks for it."""
        item = re.sub(rb"</sst>\s*$", b"", _FONT_DETAIL.sub(b"", _PREFIX.sub(rb"\1", self._items[index])))
        return parse_richtext_string(ElementTree.fromstring(item))

    def read(self, name: str, xml: bytes, signs: list[bytes] | None, seen: Appearance) -> list[Formula]:
        """Adds to `seen` the rows that hold any of `signs`, or with None all rows. Returns their formulas."""
        dates = {index for index, style in self._styles.items() if is_date_format(style.number_format)}
        parser = _Parser(BytesIO(_rows_with(xml, signs)), self, True, date_formats=dates, rich_text=True)
        formulas: dict[tuple[int, int], Formula] = {}
        with warnings.catch_warnings(action="ignore"):
            for cell in (cell for _, cells in parser.parse() for cell in cells):
                place, style = (cell["row"] - 1, cell["column"] - 1), self._styles.get(cell["style_id"], Style())
                value, formula = cell["value"], cell["formula"]
                if cell["data_type"] == "e" and value:
                    value = error_cell(value)
                if formula is not None and formula.get("t") == "array":
                    formulas |= {(entry.row, entry.column): entry for entry in _entries(name, formula, style)}
                if formula is not None or place in formulas:
                    own = formulas.get(place) or Formula(name, *place, formula.text or "", None, style)
                    formulas[place] = own._replace(stored=str(value) if isinstance(value, list) else value, style=style)
                if isinstance(value, CellRichText):
                    seen.see_runs(place, (_run(run, style) for run in value))
                elif value is not None:
                    seen.see(place, value, style)
        seen.hidden_rows = [range(int(n) - 1, int(n)) for n, row in parser.row_dimensions.items() if _is_hidden(row)]
        columns = filter(_is_hidden, parser.column_dimensions.values())
        seen.hidden_columns = [range(int(column["min"]) - 1, int(column["max"])) for column in columns]
        return list(formulas.values())


def _rows_with(xml: bytes, signs: list[bytes] | None) -> bytes:
    """A sheet of only the columns and those rows, without the details of fonts, which openpyxl is strict about."""
    parts = _PARTS.match(_PREFIX.sub(rb"\1", xml) if b":sheetData" in xml else xml)
    if not parts:
        raise ValueError("The sheet has no rows")
    first, *rows = re.split(rb"(?=<row[ >])", parts["rows"])
    # The rows under an array formula may hold its values, and a row with no number follows the one before.
    if signs is not None and b'"array"' not in xml and all(row.startswith(b'<row r="') for row in rows):
        rows = list(filter(re.compile(b"|".join(map(re.escape, signs))).search, rows))
    columns = re.search(rb"(?s)<cols>.*</cols>", parts["head"])
    body = _FONT_DETAIL.sub(b"", b"".join([columns[0] if columns else b"", first, *rows]))
    root = re.sub(rb"""\sxmlns=["'][^"']*["']""", b"", parts["root"])
    return b'<worksheet xmlns="%s"%s%s</sheetData></worksheet>' % (SHEET_MAIN_NS.encode(), root, body)


def _entries(sheet: str, array: ElementTree.Element, style: Style) -> Iterator[Formula]:
    left, top, right, bottom = range_boundaries(array.attrib["ref"])
    require_within_limits(sheet, 0, 40 * (bottom - top + 1) * (right - left + 1))
    for down, across in product(range(bottom - top + 1), range(right - left + 1)):
        text = f"INDEX({array.text},{down + 1},{across + 1})"
        yield Formula(sheet, top + down - 1, left + across - 1, text, None, style, (top, left) != (bottom, right))


def _run(run: Any, style: Style) -> tuple[str, Font]:
    if isinstance(run, str):
        return run, Font(style.is_struck)
    return run.text or "", Font(bool(run.font.strike), run.font.vertAlign == "superscript")


def _is_hidden(dimension: dict[str, str]) -> bool:
    return dimension.get("hidden") in ("1", "true") or dimension.get("ht") == "0"
