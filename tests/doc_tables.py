"""The tables of the docs that come from the code. To rewrite them: python -m tests.doc_tables"""

import re

from sheettruss import schema
from sheettruss.model.units import Kind
from tests.design import worked_examples
from tests.published import PROBLEMS
from tests.support import ROOT


def markdown(header, rows):
    return "".join(f"| {' | '.join(cells)} |\n" for cells in [header, ["---"] * len(header), *rows])


def describe(column):
    holds = column.holds.words if isinstance(column.holds, Kind) else ", ".join(column.choices) or column.holds
    return f"**{column.name}**" if column.required else column.name, holds.replace("word", "text"), column.help


def columns():
    return "\n".join(
        f"### {sheet.name}\n\n{sheet.help}\n\n{markdown(['Column', 'Holds', 'Meaning'], map(describe, sheet.columns))}"
        for sheet in schema.SHEETS
        if sheet is not schema.SETTINGS
    )


def settings():
    return markdown(["Setting", "Value", "Meaning"], map(describe, schema.OPTIONS))


def published():
    rows = [
        (problem.source if not index else "", f"{key[2]} of {key[1]}", f"{problem.answers[key]:.7g}", f"{ours:.7g}")
        for problem in PROBLEMS
        for index, (key, ours) in enumerate(problem.ours().items())
    ]
    return markdown(["Problem", "Quantity", "Published", "sheettruss"], rows)


def steel():
    rows = [
        (source, section, check, f"{published:.4g}", f"{ours:.4g}", f"{ours / published - 1:+z.1%}")
        for source, section, check, published, ours in worked_examples.table()
    ]
    return markdown(["Example", "Section", "Check", "Published", "sheettruss", "Difference"], rows)


def refreshed(text):
    tables = {make.__name__: make for make in (columns, settings, published, steel)}
    return re.sub(r"(?s)(<!-- (\w+) -->\n).*?(<!-- end -->)", lambda m: f"{m[1]}\n{tables[m[2]]()}\n{m[3]}", text)


if __name__ == "__main__":
    for page in (ROOT / "docs").glob("*.md"):
        page.write_text(refreshed(page.read_text(encoding="utf-8")), encoding="utf-8")
