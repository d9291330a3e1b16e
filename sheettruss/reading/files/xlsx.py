"""Excel's XML workbooks, .xlsx and .xlsm.

Calamine reads the values, fast. But it gives an error cell or an uncalculated formula as a blank,
and holds every cell between A1 and a stray far one. So each sheet's XML is scanned for those first.
"""

import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from io import BytesIO
from xml.etree import ElementTree
from xml.parsers import expat

from python_calamine import CalamineWorkbook

from sheettruss import schema
from sheettruss.model.limits import MOST_BYTES, MOST_CELLS
from sheettruss.model.problems import Findings
from sheettruss.reading.files import package
from sheettruss.reading.files.formulas import Calculator, Formula
from sheettruss.reading.files.grid import MOST_ROWS, Grid, Merge, error_cell, require_within_limits

Overrides = dict[tuple[int, int], object]

# Plain searches, since a pattern with alternatives takes as long as reading the sheet.
_SIGNS_OF_ERROR_OR_FORMULA = (b'"e"', b"'e'", b"f>", b"<f ", b":f ", b"f/>")
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+\d+):([A-Z]+\d+)""")
_FAR_COLUMN = re.compile(rb'<c r="[A-Z][A-Z]')


def grids(data: bytes, archive: zipfile.ZipFile, findings: Findings) -> list[Grid]:
    workbook = _Workbook(data, archive)
    sheets = [workbook.sheet(name, xml) for name, xml in workbook.sheet_parts()]
    formulas = [formula for sheet in sheets for formula in sheet.formulas]
    calculated = Calculator(data, workbook.asks_for_recalculation).values(formulas, findings)
    for sheet in sheets:
        sheet.overrides |= {(f.row, f.column): calculated[f] for f in sheet.formulas if f in calculated}
    return [workbook.grid(sheet) for sheet in sheets]


@dataclass
class _Sheet:
    name: str
    is_compact: bool
    merges: list[Merge]
    overrides: Overrides = field(default_factory=dict)
    formulas: list[Formula] = field(default_factory=list)


class _Workbook:
    def __init__(self, data: bytes, archive: zipfile.ZipFile) -> None:
        self._data, self._archive = data, archive
        self._root = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        self._parts = package.related_parts(archive, "workbook.xml")

    @property
    def asks_for_recalculation(self) -> bool:
        return any(part.get("fullCalcOnLoad") in ("1", "true") for part in self._root.iterfind("{*}calcPr"))

    def sheet_parts(self) -> Iterator[tuple[str, bytes]]:
        for sheet in self._root.iterfind("{*}sheets/{*}sheet"):
            reference = next(value for key, value in sheet.items() if key.endswith("}id"))
            if sheet.attrib["name"] != schema.PREVIEW_DATA and reference:
                xml = self._archive.read(self._parts[reference])
                if b"sheetData" in xml:
                    yield sheet.attrib["name"], xml

    def sheet(self, name: str, xml: bytes) -> _Sheet:
        values, rows = xml.count(b"v>") // 2 + xml.count(b"is>") // 2, xml.count(b"</row>")
        # Rows that are only formatted do not count.
        require_within_limits(name, rows if values > 2 * MOST_ROWS else 0, values)
        tail = xml[xml.rfind(b"sheetData") :]
        merges = [Merge(*_position(a.decode()), *_position(b.decode())) for a, b in _MERGE.findall(tail)]
        sheet = _Sheet(name, self._is_compact(xml, values), merges)
        if any(sign in xml for sign in _SIGNS_OF_ERROR_OR_FORMULA):
            _Scan(sheet).run(xml)
        return sheet

    def _is_compact(self, xml: bytes, values: int) -> bool:
        """Whether holding every cell from A1 on, each with its own copy of its text, is cheap."""
        last_row = re.match(rb'<c r="[A-Z]+(\d+)"', xml[xml.rfind(b"<c ") :])
        if not last_row or xml.count(b"<c ") != xml.count(b'<c r="'):
            return False
        area = int(last_row[1]) * (2**14 if _FAR_COLUMN.search(xml) else 26)
        return area <= min(10**6 + 26 * values, MOST_CELLS) and values * self._longest_text <= 4 * MOST_BYTES

    @cached_property
    def _longest_text(self) -> int:
        parts = [name for name in self._archive.namelist() if "sharedstrings" in name.lower()]
        return max((max(map(len, self._archive.read(name).split(b"si>"))) for name in parts), default=0)

    def grid(self, sheet: _Sheet) -> Grid:
        if not sheet.is_compact:
            return Grid.sparse(sheet.name, self._scattered_values(sheet.name) | sheet.overrides, sheet.merges)
        rows: list[list[object]] = self._fast.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)  # type: ignore[assignment]
        grid = Grid.dense(sheet.name, rows, sheet.merges)
        if all(row < len(grid.rows) and column < len(grid.columns) for row, column in sheet.overrides):
            for position, value in sheet.overrides.items():
                grid.cells[position] = value
            return grid
        values = {(r, c): cell for r, row in enumerate(rows) for c, cell in enumerate(row) if cell != ""}
        return Grid.sparse(sheet.name, values | sheet.overrides, sheet.merges)

    @cached_property
    def _fast(self) -> CalamineWorkbook:
        return CalamineWorkbook.from_filelike(BytesIO(self._data))

    def _scattered_values(self, name: str) -> Overrides:
        import openpyxl

        with warnings.catch_warnings(action="ignore"):
            sheet = openpyxl.load_workbook(BytesIO(self._data), read_only=True, data_only=True, keep_links=False)[name]
            sheet.reset_dimensions()
            return {
                (r, c): cell
                for r, row in enumerate(sheet.iter_rows(values_only=True))
                for c, cell in enumerate(row)
                if cell is not None
            }


class _Scan:
    """Collects a sheet's error cells and formulas."""

    def __init__(self, sheet: _Sheet) -> None:
        self._sheet, self._row, self._column = sheet, -1, -1
        self._type, self._inside = "", ""
        self._texts: dict[str, str] = {}

    def run(self, xml: bytes) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.Parse(xml, True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._inside = tag.rpartition(":")[2]
        if self._inside == "c":
            address = attributes.get("r")
            self._row, self._column = _position(address) if address else (self._row, self._column + 1)
            self._type, self._texts = attributes.get("t", ""), {}
        elif self._inside == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        else:
            self._texts[self._inside] = ""

    def _text(self, text: str) -> None:
        if self._inside in self._texts:
            self._texts[self._inside] += text

    def _end(self, tag: str) -> None:
        self._inside = ""
        if tag.rpartition(":")[2] != "c":
            return
        stored = self._texts.get("v", self._texts.get("t"))
        if self._type == "e" and stored:
            self._sheet.overrides[self._row, self._column] = error_cell(stored)
        elif "f" in self._texts:
            # An empty text is a result; an empty number is none.
            stored = stored if stored or self._type == "str" else None
            self._sheet.formulas.append(Formula(self._sheet.name, self._row, self._column, self._texts["f"], stored))


def _position(address: str) -> tuple[int, int]:
    letters = address.rstrip("0123456789")
    column = 0
    for letter in letters:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(address[len(letters) :]) - 1, column - 1
