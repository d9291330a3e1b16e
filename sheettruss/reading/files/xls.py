"""Excel 97-2003 workbooks, by xlrd, which unlike calamine tells an error cell from a blank."""

import datetime
from io import StringIO

from sheettruss.reading.files import package
from sheettruss.reading.files.grid import Grid, Merge, error_cell


def grids(data: bytes) -> list[Grid]:
    import xlrd

    def value(kind: int, stored: object) -> object:
        if kind == xlrd.XL_CELL_ERROR:
            return error_cell(package.ERRORS.get(stored, "#N/A"))  # type: ignore[call-overload]
        if kind == xlrd.XL_CELL_DATE:
            return datetime.date.min
        return bool(stored) if kind == xlrd.XL_CELL_BOOLEAN else stored

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=StringIO())
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise package.password_protected() from None
        raise
    return [
        Grid.sparse(
            sheet.name,
            {
                (row, column): value(cell.ctype, cell.value)
                for row in range(sheet.nrows)
                for column, cell in enumerate(sheet.row(row))
                if cell.value != ""
            },
            [Merge(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells],
        )
        for sheet in book.sheets()
    ]
