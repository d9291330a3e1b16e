"""What the peer scripts share: pandas with calamine to read, XlsxWriter to write."""

import pandas as pd
import xlsxwriter


def read(path):
    sheets = pd.read_excel(path, sheet_name=None, engine="calamine")
    return [sheets[name] for name in ("Nodes", "Members", "Supports", "Loads")]


def write(path, displacements, forces, reactions):
    tables = {
        "Displacements": (["Node", "Ux", "Uy", "Uz"], displacements),
        "Stresses": (["Member", "Force", "Stress"], forces),
        "Reactions": (["Node", "Rx", "Ry", "Rz"], reactions),
    }
    with xlsxwriter.Workbook(path) as book:
        for name, (header, rows) in tables.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate([header, *rows]):
                sheet.write_row(number, 0, row)
