"""The settings, as the model holds them."""

from sheettruss.model.problems import Findings
from sheettruss.model.truss import Settings
from sheettruss.reading.table import Table
from sheettruss.reading.tables.stated import Stated


def read_settings(stated: Stated, numbers: list[Table], vertical: str, findings: Findings) -> Settings:
    values = {}
    for table in numbers:
        (name,) = table.headings
        problem, fix = f"{name} must be positive.", "Type a value greater than zero, or clear it."
        table.report(findings, table.get(name) <= 0, name, problem, fix)
        values[name] = float(table.get(name)[0])
    return Settings(
        title=stated.words.get("Title", ""),
        vertical=stated.words.get("Vertical axis", vertical).lower(),
        joints=stated.words.get("Joints", "Pinned"),
        safety_factor=values.get("Safety factor", 1.0),
        deflection_limit=values.get("Deflection limit"),
        steps=stated.words["Steps"] == "Yes" if "Steps" in stated.words else None,
    )
