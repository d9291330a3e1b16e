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
    write_sheets(path, tables)


def write_sheets(path, tables):
    with xlsxwriter.Workbook(path) as book:
        for name, (header, rows) in tables.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate([header, *rows]):
                sheet.write_row(number, 0, row)


def analyse(ops):
    ops.system("Mumps")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    ops.analyze(1)
    ops.reactions()
