"""Reading a row of titles, or two, as the headers of one or more tables."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from sheettruss import schema
from sheettruss.model.units import Kind, parse_unit
from sheettruss.reading.tables.numbers import looks_numeric
from sheettruss.schema import Sheet
from sheettruss.schema.spellings import simplified, words_of
from sheettruss.schema.vocabulary import Meaning, meanings, name_and_aside

# The position of each column, the text above it if the header has two rows, and its own text.
Titles = tuple[tuple[int, str, str], ...]

_HOLDS = (*(f"{name}{axis}" for name in "UDKR" for axis in "xyz"), "Fix X", "Fix Y", "Fix Z", "Type", "Direction")
_PROPERTIES = ("E", "A", "EA", "I", "Diameter", "k", "Width")
# A table has at least one column of each group. Where two kinds explain a header equally, the earlier is taken.
SIGNATURES = {
    schema.MEMBERS: (("Start",), ("End",)),
    schema.NODES: (("X",),),
    schema.LOADS: (("Node",), ("Fx", "Fy", "Fz", "Fh", "Fv", "Magnitude", "Mx", "My", "Mz")),
    schema.SUPPORTS: (("Node",), _HOLDS),
    schema.MEMBER_LOADS: (
        ("Member",),
        (
            "Temperature",
            "Misfit",
            "Axial",
            *(f"{name}{axis}{end}" for name, end in (("W", ""), ("P", ""), ("W", " end")) for axis in "xyz"),
        ),
    ),
    schema.PROPERTIES: (("Member",), (*_PROPERTIES, "Material", "Section")),
    schema.MATERIALS: (("Material",), ("E", "Alpha", "Unit weight", "Density", "Yield", "Ultimate")),
    schema.SECTIONS: (("Section",), (*_PROPERTIES, "Finish")),
    schema.COMBINATIONS: (("Combination",),),
    schema.GROUPS: (("Group",), ("Choose from",)),
    schema.MOVING_LOADS: (("Vehicle",), ("Path",), ("Case",)),
    schema.VEHICLES: (("Vehicle",), ("Load", "Lane load")),
    schema.SETTINGS: (("Setting",), ("Value",)),
}
_OPENS_A_TABLE = {"X", *(name for groups in SIGNATURES.values() for name in groups[0])}


@dataclass(frozen=True, eq=False)
class Header:
    """Titles, as they would be read if they headed a table of this kind. Both mappings are by position."""

    kind: Sheet
    titles: Mapping[int, str]
    meanings: Mapping[int, Meaning]

    @cached_property
    def names(self) -> set[str]:
        return {meaning.column.name for meaning in self.meanings.values()}

    @cached_property
    def score(self) -> float:
        clear = {meaning.column.name for meaning in self.meanings.values() if meaning.clarity == "clear"}
        return len(clear) + 0.9 * len(self.names - clear)

    def fits(self, clearly: bool = False) -> bool:
        own = [m for m in self.meanings.values() if m.owner is self.kind and not (clearly and m.clarity == "vague")]
        return all(any(meaning.column.name in names for meaning in own) for names in SIGNATURES[self.kind])

    @cached_property
    def speaks_for_itself(self) -> bool:
        """Whether this is such a table even if no name or caption says so."""
        is_enough = len(self.names) > 1 or (self.kind is schema.COMBINATIONS and len(self.titles) > 1)
        return is_enough and self.fits(clearly=self.kind not in (schema.LOADS, schema.SUPPORTS))


@lru_cache(maxsize=256)
def side_by_side(titles: Titles) -> tuple[Titles, ...]:
    """The titles of each table that starts in this row: several, where that explains more than one would."""
    known = [i for i, (_, above, own) in enumerate(titles) if meanings(own) or meanings(above)]
    whole = _best(titles)
    if not whole or len(known) < 4 or len(known) > 100 or len(whole.names) == len(known):
        return (titles,)
    best: tuple[Titles, ...] = (titles,)
    most = len(whole.names)
    for index in known[2:-1]:
        if _OPENS_A_TABLE.isdisjoint(m.column.name for text in titles[index][1:] for m in meanings(text).values()):
            continue
        last = known[known.index(index) - 1]
        gaps = [i for i in range(last + 1, index + 1) if titles[i][0] > titles[i - 1][0] + 1]
        cut = gaps[-1] if gaps else index
        parts = (titles[:cut], *side_by_side(titles[cut:])) if _best(titles[:cut]) else ()
        headers = [header for part in parts if (header := _best(part))]
        explained, positions = sum(len(h.names) for h in headers), {p for h in headers for p in h.meanings}
        is_better = (explained, -len(parts)) > (most, -len(best))
        if len(headers) == len(parts) and is_better and positions >= set(whole.meanings):
            best, most = parts, explained
    return best


def _best(titles: Titles) -> Header | None:
    fitting = [header for header in readings(titles) if header.speaks_for_itself]
    return max(fitting, key=lambda header: len(header.names), default=None)


@lru_cache(maxsize=256)
def readings(titles: Titles) -> tuple[Header, ...]:
    """One for each kind of table that knows any of the titles."""
    if not any(above for _, above, _ in titles):
        own = {position: text for position, _, text in titles}
        known = {position: text for position, text in own.items() if meanings(text)}
        headers = [Header(kind, own, _understood(known, own, kind)) for kind in SIGNATURES]
    else:
        joined = {kind: dict(_joined(titles, kind)) for kind in SIGNATURES if kind is not schema.COMBINATIONS}
        headers = [Header(kind, own, _understood(own, own, kind)) for kind, own in joined.items()]
        # Under a title, a record is no second row of the header.
        values = [position for position, _, text in titles if looks_numeric(text) or text[-1:].isdigit()]
        headers = [header for header in headers if all(position in header.meanings for position in values)]
    return tuple(header for header in headers if header.meanings)


def _joined(titles: Titles, kind: Sheet) -> Iterator[tuple[int, str]]:
    """A title above stands for the columns to its right as well, whether or not it was merged over them."""
    group, before = "", -2
    for position, above, own in titles:
        group, before = above or (group if position == before + 1 else ""), position
        name, aside = name_and_aside(group)
        options = [f"{name} {own} [{aside}]" if aside else f"{name} {own}", own] if own else [above]
        if own and parse_unit(own.strip("[]()")):
            options.append(f"{above} [{own.strip('[]()')}]")
        yield position, next((text for text in options if kind in meanings(text)), f"{above} {own}").strip()


def _understood(known: Mapping[int, str], titles: Mapping[int, str], kind: Sheet) -> dict[int, Meaning]:
    found = {position: meanings(title)[kind] for position, title in known.items() if kind in meanings(title)}
    names = {meaning.column.name for meaning in found.values()}
    if kind is schema.SUPPORTS and names == {"Node", "Fix"} and len(titles) == 2:  # Restrained, holding "X, Y"
        found = {at: replace(m, column=schema.DIRECTION) if m.column is schema.FLAG else m for at, m in found.items()}
    if "End" in names and "Start" not in names:
        # Beside j, an i is a node and not a second moment of area.
        for position in [position for position in found if simplified(titles[position]) == "i"][:1]:
            found[position] = Meaning(kind, kind["Start"])
    if len(ends := [position for position in found if found[position].column.name == "End"]) > 1:
        for position in [position for position in ends if simplified(name_and_aside(titles[position])[0]) == "j"][-1:]:
            found[position] = replace(found[position], column=kind["J"])
    if kind in (schema.SUPPORTS, schema.LOADS) and found and len(titles) < 100:
        # Beside "Loaded node", a column headed No. only counts the rows.
        for position, title in titles.items():
            is_free = position not in found or found[position].clarity == "wordy"
            has_node = any(m.column.name == "Node" and m.clarity == "clear" for m in found.values())
            if is_free and not has_node and "node" in words_of(title)[1:]:
                found[position] = Meaning(kind, kind["Node"])
    if kind is schema.NODES and names & {"Fx", "Fy", "Fz", "Magnitude"}:
        shared = ("Case", "Angle") if "Magnitude" in names else ("Case",)
        for position, meaning in [(p, m) for p, m in found.items() if m.column.name in shared]:
            found[position] = replace(meaning, owner=schema.LOADS, column=schema.LOADS[meaning.column.name])
    return {position: found[position] for position in sorted(found) if not _gives_way(position, found)}


def _gives_way(position: int, found: Mapping[int, Meaning]) -> bool:
    """Whether a heading that is not clear is better explained as something that is not ours."""
    meaning = found[position]
    if meaning.column.holds == "id" and len(meaning.aside) > 1 and parse_unit(meaning.aside):  # ID [mm]
        return True
    if meaning.column.name == "G" and (unit := parse_unit(meaning.aside)) and unit.kind is not Kind.STRESS:  # a weight
        return True
    if meaning.column is schema.RIGIDITY and not meaning.aside:  # a helper, beside an E and an A that have units
        return {"E", "A"} <= {other.column.name for other in found.values() if other.aside}
    if meaning.column in schema.UPRIGHT:
        return any(other.column.family == "force" and other.column.axis for other in found.values())
    if meaning.clarity == "clear":
        return False
    name, names = meaning.column.name, {at: other.column.name for at, other in found.items()}
    clear = [other for other in found.values() if other.clarity == "clear"]
    if meaning.clarity == "wordy" or name == "k":
        rivals = {"k", "E", "A"} if name == "k" else {name}
        is_repeated = any(other == name and at < position for at, other in names.items())
        return is_repeated or any(other.column.name in rivals for other in clear)
    if name == "Magnitude" and {"Angle", "Direction"} & set(names.values()):
        return any(other == name and (at > position or found[at] in clear) for at, other in names.items())
    if name == "Type" and position == min(found):  # Support, Node, Fix X: it numbers them
        return any(other.startswith(("Fix", "R")) for other in names.values())
    return _family(meaning) in map(_family, clear)


def _family(meaning: Meaning) -> str:
    return meaning.column.name if meaning.column.family in ("", "shape") else meaning.column.family
