"""Steel sections and grades by name, in newtons and metres. A table is read when it is first needed."""

from sheettruss.design.catalogue.bars import section_from
from sheettruss.design.catalogue.families import FAMILIES, family, nearest_names, sections_for
from sheettruss.design.catalogue.grades import GRADES, grade_named
from sheettruss.design.catalogue.lookup import nearest_sections, section_named

__all__ = [
    "FAMILIES",
    "GRADES",
    "family",
    "grade_named",
    "nearest_names",
    "nearest_sections",
    "section_from",
    "section_named",
    "sections_for",
]
