"""Excel's binary workbooks. Calamine reads the values; a scan of the records finds what it leaves out."""

import struct
import zipfile
from collections.abc import Iterator
from io import BytesIO

from python_calamine import CalamineWorkbook

from sheettruss.reading.files import package
from sheettruss.reading.files.grid import Grid, Merge, error_cell, require_within_limits

# Record types, from [MS-XLSB].
ROW, SHEET, MERGE = 0, 156, 176
CELLS, SHORT_CELLS = range(1, 12), range(12, 19)  # A short one has no column: it follows the one before.
BLANKS, ERRORS = (1, 12), (3, 11, 14)


def grids(data: bytes, archive: zipfile.ZipFile) -> list[Grid]:
    parts = package.related_parts(archive, "workbook.bin")
    workbook, found = CalamineWorkbook.from_filelike(BytesIO(data)), []
    for kind, record in _records(archive.read("xl/workbook.bin")):
        if kind == SHEET:
            reference, offset = _text(record, 8)
            if "worksheets/" in parts[reference]:
                found.append(_grid(workbook, _text(record, offset)[0], archive.read(parts[reference])))
    return found


def _grid(workbook: CalamineWorkbook, name: str, part: bytes) -> Grid:
    errors: dict[tuple[int, int], object] = {}
    merges, row, column, height, width = [], 0, -1, 0, 0
    for kind, record in _records(part):
        if kind == ROW:
            row, column = struct.unpack_from("<I", record)[0], -1
        elif kind in CELLS or kind in SHORT_CELLS:
            column, start = (column + 1, 4) if kind in SHORT_CELLS else (struct.unpack_from("<I", record)[0], 8)
            if kind not in BLANKS:
                height, width = max(height, row + 1), max(width, column + 1)
            if kind in ERRORS:
                errors[row, column] = error_cell(package.ERRORS.get(record[start], "#N/A"))
        elif kind == MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", record)
            merges.append(Merge(top, left, bottom, right))
    require_within_limits(name, 0, height * width)
    rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
    values = {(r, c): cell for r, cells in enumerate(rows) for c, cell in enumerate(cells) if cell != ""}
    return Grid.sparse(name, values | errors, merges)


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    offset = 0
    while offset < len(part):
        kind, offset = _varint(part, offset)
        size, offset = _varint(part, offset)
        yield kind, part[offset : offset + size]
        offset += size


def _varint(part: bytes, offset: int) -> tuple[int, int]:
    value = 0
    for shift in range(0, 28, 7):
        value |= (part[offset] & 0x7F) << shift
        offset += 1
        if part[offset - 1] < 0x80:
            break
    return value, offset


def _text(record: bytes, offset: int) -> tuple[str, int]:
    end = offset + 4 + 2 * struct.unpack_from("<I", record, offset)[0]
    return record[offset + 4 : end].decode("utf-16-le"), end
