"""Excel 97-2003 workbooks, by xlrd. Through pandas an error cell would be a blank, and no format would be seen."""

import datetime
from io import StringIO
from itertools import pairwise
from typing import Any

from sheettruss.reading.files import package
from sheettruss.reading.files.appearance import Appearance, Font, Merge, Style, error_cell
from sheettruss.reading.files.worksheet import Worksheet


def worksheets(data: bytes) -> list[Worksheet]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=StringIO())
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise package.password_protected() from None
        raise
    readers: dict[int, Any] = {
        xlrd.XL_CELL_ERROR: lambda code: error_cell(package.ERRORS.get(code, "#N/A")),
        xlrd.XL_CELL_DATE: lambda _: datetime.date.min,
        xlrd.XL_CELL_BOOLEAN: bool,
    }
    fonts = [Font(bool(font.struck_out), font.escapement == 1) for font in book.font_list]
    formats = {key: format.format_str or "" for key, format in book.format_map.items()}
    styles = [Style(formats.get(xf.format_key, ""), fonts[xf.font_index].is_struck) for xf in book.xf_list]

    def appearance(sheet: Any) -> Appearance:
        seen = Appearance(
            merges=[Merge(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells],
            hidden_rows=[range(row, row + 1) for row, info in sheet.rowinfo_map.items() if info.hidden],
            hidden_columns=[range(column, column + 1) for column, info in sheet.colinfo_map.items() if info.hidden],
            is_hidden=bool(sheet.visibility),
        )
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if runs := sheet.rich_text_runlist_map.get((row, column)):
                    starts = pairwise([(0, book.xf_list[cell.xf_index].font_index), *runs, (None, 0)])
                    seen.see_runs((row, column), ((cell.value[a:b], fonts[font]) for (a, font), (b, _) in starts))
                elif cell.value != "":
                    value = readers[cell.ctype](cell.value) if cell.ctype in readers else cell.value
                    seen.see((row, column), value, styles[cell.xf_index])
        return seen

    return [Worksheet.of(sheet.name, None, appearance(sheet)) for sheet in book.sheets()]
