"""Deciding which sheet holds which table: by its name, or failing that by its headings."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace

from sheettruss import schema
from sheettruss.model.problems import Findings, Place, listed, quoted
from sheettruss.model.units import parse_unit
from sheettruss.reading.files.grid import Grid, tidied
from sheettruss.reading.tables.header import Header, find_header
from sheettruss.reading.tables.layout import cut_tables
from sheettruss.reading.tables.numbers import looks_numeric
from sheettruss.reading.tables.settings import holds_settings
from sheettruss.reading.tables.table import Table
from sheettruss.schema import Sheet, spellings
from sheettruss.schema.spellings import expanded, simplified, words_of

_BY_NAME = {
    word: sheet for sheet in (*schema.SHEETS, schema.PROPERTIES) for word in expanded(spellings.SHEETS[sheet.name])
}
_HOLDS = ("Fix X", "Fix Y", "Fix Z", "Ux", "Uy", "Uz", "Dx", "Dy", "Dz", "Kx", "Ky", "Kz", "Type")
_PROPERTIES = ("E", "A", "I", "Diameter", "k", "Width")
# A table has at least one column of each group.
_SIGNATURES = {
    schema.MEMBERS: (("Start",), ("End",)),
    schema.NODES: (("X",),),
    schema.LOADS: (("Node",), ("Fx", "Fy", "Fz", "Magnitude")),
    schema.SUPPORTS: (("Node",), (*_HOLDS, "Direction")),
    schema.MEMBER_LOADS: (("Member",), ("Temperature", "Misfit", "Axial", "Wx", "Wy", "Wz")),
    schema.PROPERTIES: (("Member",), _PROPERTIES),
    schema.MATERIALS: (("Material",), ("E", "Alpha", "Unit weight", "Density", "Yield")),
    schema.SECTIONS: (("Section",), _PROPERTIES),
    schema.COMBINATIONS: (("Combination",),),
}
_ONE_FOR_EACH_CASE = (schema.LOADS, schema.MEMBER_LOADS)


@dataclass(frozen=True, eq=False)
class _Claim:
    grid: Grid
    sheet: Sheet
    header: Header | None
    case: str = ""

    @property
    def fits(self) -> bool:
        return self.header is not None and _fits(self.header, self.sheet)


@dataclass(frozen=True, eq=False)
class Found:
    """A name in `tables` with an empty list is a sheet that is there but gave no table."""

    tables: dict[str, list[Table]]
    settings: Grid | None


def find_tables(grids: list[Grid], findings: Findings) -> Found:
    claims: defaultdict[tuple[Sheet, str], list[_Claim]] = defaultdict(list)
    strangers, settings = [], None
    for grid in grids:
        if _BY_NAME.get(simplified(grid.name)) is schema.SETTINGS and not settings:
            settings = grid
        elif claim := _claim_by_name(grid):
            claims[claim.sheet, claim.case or (grid.name if claim.sheet is schema.PROPERTIES else "")].append(claim)
        else:
            strangers.append(grid)

    tables: dict[str, list[Table]] = {}
    for rivals in claims.values():
        chosen = _choose(rivals, findings)
        for rival in rivals:
            if rival is not chosen:
                strangers.append(rival.grid)
        _add(chosen, tables, findings)
    settings = _settings_by_content(strangers, settings, findings)
    _read_strangers(strangers, tables, findings)
    return Found(tables, settings)


def _settings_by_content(strangers: list[Grid], settings: Grid | None, findings: Findings) -> Grid | None:
    for grid in [grid for grid in strangers if grid.name != schema.GUIDE and holds_settings(grid)]:
        strangers.remove(grid)
        is_taken = not settings and not _is_set_aside(grid.name)
        problem = f"This sheet holds settings, and was {'read as Settings' if is_taken else 'not read'}."
        findings.warn(Place(grid.name), problem, "Keep them on a sheet named Settings.")
        settings = grid if is_taken else settings
    return settings


def _fits(header: Header, sheet: Sheet, clearly: bool = False) -> bool:
    return all(header.has(*names, clearly=clearly, of=sheet.name) for names in _SIGNATURES[sheet])


def _claim_by_name(grid: Grid) -> _Claim | None:
    words = [word for word in words_of(grid.name) if word not in spellings.LISTINGS]
    sheet = _BY_NAME.get("".join(words[1:] if words and words[0].isdigit() else words))
    if sheet is None or sheet is schema.SETTINGS:
        return _claim_as_case(grid)
    if sheet in (schema.PROPERTIES, schema.MATERIALS, schema.SECTIONS):
        # Whatever it is called, what such a sheet is depends on what it is keyed by.
        for other in (schema.PROPERTIES, sheet, schema.SECTIONS, schema.MATERIALS):
            header = find_header(grid, other)
            if header and header.has(other.key, clearly=True) and len(header.headings) > 1:
                return _Claim(grid, other, header)
        # It may be a bill of materials, and no part of the model.
        claim = _Claim(grid, sheet, find_header(grid, sheet))
        return claim if claim.fits else None
    return _Claim(grid, sheet, find_header(grid, sheet))


def _claim_as_case(grid: Grid) -> _Claim | None:
    """`Loads Dead`, `Forces_LC2` or `Wind loads`."""
    cuts = re.finditer(r"[\W_]+|(?<=[a-z])(?=[A-Z\d])", grid.name)
    parts = [(grid.name[: cut.start()], grid.name[cut.end() :]) for cut in cuts]
    for name, case in [*reversed(parts), *((after, before) for before, after in parts)]:
        sheet, case = _BY_NAME.get(simplified(name)), case.strip(" )]")
        is_other = _is_set_aside(case) or simplified(case) in spellings.NOT_CASES or re.search(r"\(\d+\)$", grid.name)
        if sheet in _ONE_FOR_EACH_CASE and case and not is_other:
            is_unit = grid.name.endswith((")", "]")) and parse_unit(case)
            claim = _Claim(grid, sheet, find_header(grid, sheet), "" if is_unit else case)
            if (claim.header and claim.header.has(sheet.key) and claim.header.score > 2) or claim.fits:
                return claim
    return None


def _choose(rivals: list[_Claim], findings: Findings) -> _Claim:
    fitting = [claim for claim in rivals if claim.fits]
    if len(fitting) > 1:
        findings.error(
            Place(fitting[1].grid.name),
            f"The sheets {listed([quoted(c.grid.name) for c in fitting])} could each be {rivals[0].sheet.name}.",
            "Put the rows on one sheet; or rename the sheet that is not to be read, for example to Old.",
        )
    return (fitting or rivals)[0]


def _add(claim: _Claim, tables: dict[str, list[Table]], findings: Findings) -> None:
    grid, sheet, header = claim.grid, claim.sheet, claim.header
    tables.setdefault(sheet.name, [])
    if simplified(grid.name) != simplified(sheet.name):
        case = f", case {quoted(claim.case)}" if claim.case else ""
        findings.note(Place(grid.name), f"This sheet was read as {sheet.name}{case}.")
    if header is None:
        if sheet in (schema.NODES, schema.MEMBERS) or _has_rows(grid):
            findings.error(
                Place(grid.name),
                "The sheet has no header row." if _has_rows(grid) else "The sheet is empty.",
                f"Head the columns {listed([c.name for c in sheet.columns if c.everyday])}, as the template does.",
            )
        elif sheet in _ONE_FOR_EACH_CASE:
            findings.warn(
                Place(grid.name), "The sheet is empty.", "If it should hold loads, fill it in or export it again."
            )
        return
    own, *guests = cut_tables(grid, header, sheet, findings)
    missing = [c.name for c in sheet.columns if c.required and c.name not in own]
    if sheet is schema.MEMBERS:
        missing = [name for name in missing if name != "Member"]
    if sheet in (schema.SUPPORTS, *_ONE_FOR_EACH_CASE) and len(own) and not header.has(*_SIGNATURES[sheet][1]):
        missing.append(listed([c.name for c in sheet.columns[1:] if c.everyday], joiner="or"))
    for name in missing:
        findings.error(
            grid.place(header.top, min(header.headings)),
            f"The column {name} is missing.",
            f"Add a column headed {name}. The header has {listed([quoted(t) for t in header.titles if t])}.",
        )
    if not missing:
        tables[sheet.name].append(replace(own, case=claim.case))
        for guest in guests:
            tables.setdefault(guest.schema.name, []).append(guest)
            findings.note(Place(grid.name), f"{guest.schema.name} were read from columns of this sheet.")


def _has_rows(grid: Grid) -> bool:
    """More than a title or a remark."""
    return any((tidied(row) != "").sum() > 1 for row in grid.cells[:1000])


def _read_strangers(grids: list[Grid], tables: dict[str, list[Table]], findings: Findings) -> None:
    lookalikes = defaultdict(list)
    for grid in grids:
        if claim := _claim_by_headings(grid):
            lookalikes[claim.sheet].append(claim)
        elif _has_numbers_by_node(grid) or (any(word in _BY_NAME for word in words_of(grid.name)) and _has_rows(grid)):
            findings.warn(
                Place(grid.name),
                "This sheet may be part of the model, but its headings are not those of any table, so it was not read.",
                "If it is part of the model, head its columns as the template does.",
            )
    for sheet in [sheet for sheet in _SIGNATURES if sheet in lookalikes]:
        candidates = [claim for claim in lookalikes[sheet] if not _is_set_aside(claim.grid.name)]
        chosen = _choose(candidates, findings) if candidates and sheet.name not in tables else None
        for claim in lookalikes[sheet]:
            if claim is chosen:
                _add(claim, tables, findings)
                problem = (
                    f"There is no sheet named {sheet.name}; this one has its headings, and was read as {sheet.name}."
                )
                fix = f"Rename it {sheet.name}."
            else:
                problem = f"This sheet looks like {sheet.name}, but was not read."
                fix = f"If it is part of the model, move its rows to {sheet.name}."
            findings.warn(Place(claim.grid.name), problem, fix)


def _is_set_aside(name: str) -> bool:
    """Whether a name speaks of results or of a copy."""
    return any(word.rstrip("0123456789") in spellings.RESULTS | spellings.COPIES for word in words_of(name))


def _has_numbers_by_node(grid: Grid) -> bool:
    header = find_header(grid, schema.LOADS)
    if not header or not header.has("Node", clearly=True) or _is_set_aside(grid.name):
        return False
    return any(
        sum(map(looks_numeric, row)) > 0 for row in grid.cells[header.bottom + 1 :][:20, min(header.headings) + 1 :]
    )


def _claim_by_headings(grid: Grid) -> _Claim | None:
    if grid.name in (schema.GUIDE, schema.PREVIEW):
        return None
    claims = [
        (header.score + (sheet is schema.MEMBERS) * 100, _Claim(grid, sheet, header))
        for sheet in _SIGNATURES
        if (header := find_header(grid, sheet))
        and header.score > 1
        and _fits(header, sheet, clearly=sheet not in (schema.LOADS, schema.SUPPORTS))
        and header.bottom + 1 < len(grid.rows)
    ]
    return max(claims, key=lambda scored: scored[0])[1] if claims else None
