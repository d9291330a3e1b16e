"""Excel's XML workbooks, .xlsx and .xlsm.

pandas reads the values, with calamine. Whatever else the user sees comes from openpyxl, which is slow,
so the XML is first asked whether there is anything to see.
"""

import re
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, partial
from io import BytesIO
from typing import TYPE_CHECKING
from xml.etree import ElementTree

import pandas as pd

from sheettruss import schema
from sheettruss.model.limits import MOST_BYTES, MOST_CELLS
from sheettruss.model.problems import Findings
from sheettruss.reading.files import package
from sheettruss.reading.files.appearance import PERCENT_FORMATS, Appearance, Merge, Style
from sheettruss.reading.files.formulas import Formula, calculate
from sheettruss.reading.files.worksheet import MOST_ROWS, Worksheet, require_within_limits

if TYPE_CHECKING:
    from sheettruss.reading.files.xlsx_cells import CellReader

# Plain searches, since a pattern with alternatives takes as long as reading the sheet.
_SIGNS_OF_FORMULAS = (b"f>", b"<f ", b":f ", b"f/>")
_OTHER_SIGNS = (b'"e"', b"'e'", b'hidden="1', b'hidden="t', b"hidden='", b' ht="0"', b"vertAlign", b"strike")
_NO_STORED_VALUE = re.compile(rb"</f></c>|<f\b[^>]*/></c>|<v ?/>|<v></v>")
_LARGE = 100_000  # bytes
_FAR_COLUMN = re.compile(rb'<c r="[A-Z][A-Z]')


def worksheets(data: bytes, archive: zipfile.ZipFile, part: str, findings: Findings) -> list[Worksheet]:
    book = _Workbook(data, archive, part)
    values, appearances = dict[str, Callable[[], pd.DataFrame]](), {}
    # Calamine lets go of the interpreter, so a large sheet is looked at while its values are read.
    with ThreadPoolExecutor(1) as reader:
        for name, xml, is_hidden in book.sheet_parts():
            if is_compact := book.is_compact(name, xml):
                read = partial(package.read_values, book.excel, name)
                values[name] = reader.submit(read).result if len(xml) > _LARGE else read
            appearances[name] = book.look_at(name, xml, is_hidden, is_compact)
    for formula, value in calculate(book.data, book.formulas, book.asks_for_calculation, findings).items():
        appearances[formula.sheet].see((formula.row, formula.column), value, formula.style)
    return [Worksheet.of(name, values[name]() if name in values else None, seen) for name, seen in appearances.items()]


class _Workbook:
    def __init__(self, data: bytes, archive: zipfile.ZipFile, part: str) -> None:
        self._archive, self._root = archive, ElementTree.fromstring(archive.read(part))
        self._parts = package.related_parts(archive, part)
        self.data = package.in_usual_form(data, archive, part)
        self.formulas: list[Formula] = []

    @property
    def asks_for_calculation(self) -> bool | None:
        """A library asks, or says nothing. A spreadsheet program says that it has calculated."""
        return next((part.get("fullCalcOnLoad") in ("1", "true") for part in self._root.iterfind("{*}calcPr")), None)

    @cached_property
    def excel(self) -> pd.ExcelFile:
        return pd.ExcelFile(BytesIO(self.data), engine="calamine")

    def sheet_parts(self) -> Iterator[tuple[str, bytes, bool]]:
        for sheet in self._root.iterfind("{*}sheets/{*}sheet"):
            reference = next(value for key, value in sheet.items() if key.endswith("}id"))
            if sheet.attrib["name"] not in (schema.PREVIEW, schema.PREVIEW_DATA, schema.LISTS) or not self._is_template:
                xml = self._archive.read(self._parts[reference]) if reference else b""
                if b"sheetData" in xml:
                    yield sheet.attrib["name"], xml, sheet.get("state", "visible") != "visible"

    @property
    def _is_template(self) -> bool:
        return any(sheet.get("name") == schema.PREVIEW_DATA for sheet in self._root.iterfind("{*}sheets/{*}sheet"))

    def look_at(self, name: str, xml: bytes, is_hidden: bool, is_compact: bool) -> Appearance:
        """Of a sheet that is not compact, every value is among what is seen."""
        merges = re.findall(rb"""mergeCell\s+ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)""", xml[xml.rfind(b"sheetData") :])
        seen = Appearance(is_hidden=is_hidden)
        seen.merges = [Merge(int(r) - 1, _column(c), int(r2) - 1, _column(c2)) for c, r, c2, r2 in merges]
        signs = [sign for sign in self._signs if sign in xml]
        formulas = [sign for sign in _SIGNS_OF_FORMULAS if sign in xml]
        if formulas and (self.asks_for_calculation is not False or _NO_STORED_VALUE.search(xml) or b":f>" in xml):
            signs += formulas
        if signs if is_compact else (formulas or b"v>" in xml or b"is>" in xml):
            self.formulas += self._cell_reader.read(name, xml, signs if is_compact else None, seen)
        return seen

    @cached_property
    def _signs(self) -> list[bytes]:
        """What stands in the XML of a row that has something to see."""
        styled = [b's="%d"' % index for index, style in enumerate(self._styles) if style.matters]
        rich = [b"v>%d<" % i for i, text in enumerate(self._string_items) if b"vertAlign" in text or b"strike" in text]
        is_everywhere = len(styled) + len(rich) > 50 or (self._styles and self._styles[0].matters)
        return [b"row"] if is_everywhere else [*_OTHER_SIGNS, *styled, *rich]

    @cached_property
    def _styles(self) -> list[Style]:
        """From the XML itself, since openpyxl refuses a whole stylesheet for one odd font."""
        root = ElementTree.fromstring(self._part("styles") or b"<none/>")
        formats = {int(f.attrib["numFmtId"]): f.get("formatCode", "") for f in root.iterfind("{*}numFmts/{*}numFmt")}
        struck = [
            any(mark.get("val") not in ("0", "false") for mark in font.iterfind("{*}strike"))
            for font in root.iterfind("{*}fonts//{*}font")
        ]
        numbers = [(int(xf.get("numFmtId", 0)), int(xf.get("fontId", 0))) for xf in root.iterfind("{*}cellXfs/{*}xf")]
        known = {**PERCENT_FORMATS, **dict.fromkeys(package.DATE_FORMATS, "yyyy"), **formats}
        return [Style(known.get(number, ""), any(struck[font : font + 1])) for number, font in numbers]

    def _part(self, word: str) -> bytes:
        names = [name for name in self._parts.values() if word in name.lower()]
        return self._archive.read(names[0]) if names else b""

    @cached_property
    def _string_items(self) -> list[bytes]:
        return re.split(rb"(?=<(?:\w+:)?si[ />])", self._part("sharedstrings"))[1:]

    @cached_property
    def _cell_reader(self) -> "CellReader":
        from sheettruss.reading.files.xlsx_cells import CellReader

        return CellReader(self._string_items, self._styles)

    def is_compact(self, name: str, xml: bytes) -> bool:
        """Whether pandas can read it: calamine holds every cell between A1 and a stray far one, each with its text."""
        values = xml.count(b"v>") // 2 + (xml.count(b"is>") // 2 if b"inlineStr" in xml else 0)
        # Rows that are only formatted do not count.
        require_within_limits(name, xml.count(b"</row>") if values > 2 * MOST_ROWS else 0, values)
        last_row = re.match(rb'<c r="[A-Z]+(\d+)"', xml[xml.rfind(b"<c ") :])
        if not values or not last_row or xml.count(b"<c ") != xml.count(b'<c r="'):
            return False
        area = int(last_row[1]) * (2**14 if _FAR_COLUMN.search(xml) else 26)
        return area <= min(10**5 + 26 * values, MOST_CELLS) and values * self._longest_text <= 4 * MOST_BYTES

    @cached_property
    def _longest_text(self) -> int:
        return max(map(len, self._string_items), default=0)


def _column(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1
