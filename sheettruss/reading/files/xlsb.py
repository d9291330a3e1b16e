"""Excel's binary workbooks. pandas reads the values; no library gives the rest, so the records are scanned."""

import struct
import zipfile
from collections.abc import Iterator
from io import BytesIO
from itertools import pairwise

import pandas as pd

from sheettruss.reading.files import package
from sheettruss.reading.files.appearance import PERCENT_FORMATS, Appearance, Font, Merge, Style, error_cell
from sheettruss.reading.files.worksheet import Worksheet, require_within_limits

# Record types, from [MS-XLSB].
ROW, STRING, FONT, FORMAT, STYLE, COLUMN, SHEET, MERGE, CELL_STYLES = 0, 19, 43, 44, 47, 60, 156, 176, 617
CELLS, SHORT_CELLS = range(1, 12), range(12, 19)  # A short one has no column: it follows the one before.
BLANKS, ERRORS, SHARED = (1, 12), (3, 11, 14), (7, 18)
_Runs = list[tuple[str, Font]]


def worksheets(data: bytes, archive: zipfile.ZipFile, part: str) -> list[Worksheet]:
    parts = package.related_parts(archive, part)

    def part_named(word: str) -> bytes:
        return next((archive.read(name) for name in parts.values() if word in name.lower()), b"")

    fonts, styles = _styles(part_named("styles"))
    strings = _rich_strings(part_named("sharedstrings"), fonts)
    excel, found = pd.ExcelFile(BytesIO(data), engine="calamine"), []
    for record in [record for kind, record in _records(archive.read(part)) if kind == SHEET]:
        reference, offset = _text(record, 8)
        if "worksheets/" in parts[reference]:
            name, seen = _text(record, offset)[0], Appearance(is_hidden=record[0] != 0)
            styled = _scan(name, archive.read(parts[reference]), styles, strings, seen)
            values = package.read_values(excel, name)
            for (row, column), style in styled.items():
                if row < values.shape[0] and column < values.shape[1]:
                    seen.see((row, column), values.iat[row, column], style)
            found.append(Worksheet.of(name, values, seen))
    return found


def _scan(
    name: str, part: bytes, styles: dict[int, Style], strings: dict[int, _Runs], seen: Appearance
) -> dict[tuple[int, int], Style]:
    """Fills in `seen`, and returns the cells whose style matters."""
    styled, row, column, height, width = {}, 0, -1, 0, 0
    for kind, record in _records(part):
        if kind == ROW:
            row, column = _integer(record, 0), -1
            seen.hidden_rows += [range(row, row + 1)] * bool(record[11] & 0x10)
        elif kind == COLUMN and record[16] & 1:
            seen.hidden_columns.append(range(_integer(record, 0), _integer(record, 4) + 1))
        elif kind == MERGE:
            top, bottom, left, right = struct.unpack_from("<4I", record)
            seen.merges.append(Merge(top, left, bottom, right))
        elif kind in CELLS or kind in SHORT_CELLS:
            column, start = (column + 1, 4) if kind in SHORT_CELLS else (_integer(record, 0), 8)
            if kind not in BLANKS:
                height, width = max(height, row + 1), max(width, column + 1)
            if kind in ERRORS:
                seen.cells[row, column] = error_cell(package.ERRORS.get(record[start], "#N/A"))
            elif kind in SHARED and _integer(record, start) in strings:
                seen.see_runs((row, column), strings[_integer(record, start)])
            elif style := styles.get(_integer(record, start - 4) & 0xFFFFFF):
                styled[row, column] = style
    require_within_limits(name, 0, height * width)
    return styled


def _styles(part: bytes) -> tuple[list[Font], dict[int, Style]]:
    """Every font, and the cell styles that matter."""
    fonts, formats, styles = [], dict(PERCENT_FORMATS), list[Style]()
    for kind, record in _records(part):
        if kind == FONT:
            fonts.append(Font(bool(record[2] & 0x08), record[6] == 1))
        elif kind == FORMAT:
            formats[struct.unpack_from("<H", record)[0]] = _text(record, 2)[0]
        elif kind == CELL_STYLES:
            styles.clear()
        elif kind == STYLE:
            number, font = struct.unpack_from("<2H", record, 2)
            styles.append(Style(formats.get(number, ""), fonts[font].is_struck))
    return fonts, {index: style for index, style in enumerate(styles) if style.matters}


def _rich_strings(part: bytes, fonts: list[Font]) -> dict[int, _Runs]:
    found = {}
    for index, record in enumerate(record for kind, record in _records(part) if kind == STRING):
        if record[0] & 1:
            text, end = _text(record, 1)
            runs = struct.iter_unpack("<2H", record[end + 4 : end + 4 + 4 * _integer(record, end)])
            starts = [(0, Font()), *((start, fonts[font]) for start, font in runs), (len(text), Font())]
            found[index] = [(text[start:stop], font) for (start, font), (stop, _) in pairwise(starts)]
    return found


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


def _integer(record: bytes, offset: int) -> int:
    return int.from_bytes(record[offset : offset + 4], "little")


def _text(record: bytes, offset: int) -> tuple[str, int]:
    end = offset + 4 + 2 * _integer(record, offset)
    return record[offset + 4 : end].decode("utf-16-le"), end
