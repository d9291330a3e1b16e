"""What the drop-downs offer: the workbook's own names, and after them the catalogue's."""

from collections.abc import Mapping, Sequence

from sheettruss import schema
from sheettruss.design.catalogue import FAMILIES, GRADES
from sheettruss.design.catalogue.tables import table
from sheettruss.model.problems import column_letters
from sheettruss.schema import Sheet
from sheettruss.writing.template.live import Typed
from sheettruss.writing.xlsx.book import Book

# Any other name may be typed in these columns, too.
OPEN_LISTS = {"Section": "=Section_names", "Material": "=Material_names", "Choose from": "=Family_names"}
_MOST_OWN = 100


def write_lists(book: Book, is_us: bool, sheets: Mapping[Sheet, Typed]) -> None:
    worksheet, titles = book.sheet(schema.LISTS), ["american"] if is_us else ["european", "hollow"]
    worksheet.hide()
    catalogue: dict[Sheet, Sequence[str]] = {
        schema.SECTIONS: [row["name"] for title in titles for _, row in table(title)],
        schema.MATERIALS: sorted(GRADES, key=lambda name: name.startswith("A") != is_us),
    }
    for column, (sheet, names) in enumerate(catalogue.items()):
        # The workbook's names end just above the catalogue's, so that the two make one range without a gap.
        own, count = [str(row[sheet.key]) for row in sheets[sheet].rows], f"(COUNTA({sheet.name}!$A:$A)-1)"
        for above in range(1, _MOST_OWN + 1):
            formula = f'=IF({above}>{count},"",INDEX({sheet.name}!$A:$A,{count}+{2 - above})&"")'
            worksheet.write_formula(_MOST_OWN - above, column, formula, None, own[-above] if above <= len(own) else "")
        worksheet.write_column(_MOST_OWN, column, names)
        first, shown = f"{schema.LISTS}!${column_letters(column)}${_MOST_OWN + 1}", f"MIN({_MOST_OWN},{count})"
        book.workbook.define_name(f"{sheet.key}_names", f"=OFFSET({first},-{shown},0,{shown}+{len(names)},1)")
    worksheet.write_column(_MOST_OWN, 2, families := [*FAMILIES, "Sections"])
    book.workbook.define_name("Family_names", f"={schema.LISTS}!$C${_MOST_OWN + 1}:$C${_MOST_OWN + len(families)}")
