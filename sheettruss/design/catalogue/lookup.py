"""A section from its name."""

import difflib
import math
from functools import lru_cache
from itertools import zip_longest

from sheettruss.design.catalogue import bars
from sheettruss.design.catalogue.names import Name, parsed
from sheettruss.design.catalogue.tables import INCH, MM, every_row, tabulated
from sheettruss.model.section import Section

_INCH_MARKS = ("inch", "in", '"')


def section_named(text: str, is_hot: bool = False) -> Section | None:
    """None where the text is no section's name. `is_hot` picks the corner radii of an SHS or RHS."""
    return _named(text, bool(is_hot))


@lru_cache(maxsize=8192)
def _named(text: str, is_hot: bool) -> Section | None:
    name = parsed(text)
    if not name.sizes or not all(name.sizes):
        return None
    if name.letters in ("l", "shs", "ea") and len(name.sizes) == 2:
        name = Name(name.letters, (name.sizes[0], *name.sizes))
    if name.letters in ("ea", "ua"):
        name = Name("l", name.sizes)
    return tabulated(name) or _tube(name, is_hot) or _bar(name, "/" in text)


def nearest_sections(text: str) -> list[str]:
    """Up to three names that may have been meant, the likeliest first."""
    typed = parsed(text)
    if not typed.sizes:
        return []
    known = {row["name"]: name for name, row in every_row()}
    series = {name.letters for name in known.values()}
    alike = {letters for letters in series if typed.letters in (letters, letters[:2], letters[:4])}
    alike = alike or set(difflib.get_close_matches(typed.letters, series))

    def distance(name: str) -> tuple[float, str]:
        pairs = zip_longest(typed.sizes, known[name].sizes, fillvalue=0.0)
        in_order = sum(abs(a - b) / (a + b) for a, b in pairs if a + b)
        pairs = zip_longest(sorted(typed.sizes), sorted(known[name].sizes), fillvalue=0.0)
        return min(in_order, 0 if all(math.isclose(*pair) for pair in pairs) else math.inf), name

    return sorted((text for text, name in known.items() if name.letters in alike), key=distance)[:3]


def _tube(name: Name, is_hot: bool) -> Section | None:
    *sides, t = (size * MM for size in name.sizes)
    if not sides or min(sides) < 10 * MM or max(sides) > 5 or t < 0.5 * MM:
        return None
    if (name.letters, len(sides)) == ("chs", 1) and 2 * t < sides[0]:
        return bars.circle(_spelt("CHS", name), sides[0], t)
    if len(sides) == 2 and (name.letters == "rhs" or (name.letters == "shs" and sides[0] == sides[1])):
        outer, inner = bars.corner_radii(t, is_hot)
        if 2 * (t + inner) <= min(sides):
            return bars.box(_spelt(name.letters.upper(), name), sides[0], sides[1], t, outer, inner)
    return None


def _bar(name: Name, has_fraction: bool) -> Section | None:
    """In millimetres, unless a fraction or a mark says inches. `Rod 2` is someone's label, and not 2 mm."""
    letters = name.letters
    for mark in _INCH_MARKS:
        letters = letters.replace(mark, "")
    is_inches = has_fraction or letters != name.letters
    sizes = sorted((size * (INCH if is_inches else MM) for size in name.sizes), reverse=True)
    if sizes[0] < 6 * MM or sizes[0] > 5 or sizes[-1] < 3 * MM:
        return None
    letters, unit = parsed(letters).letters, " in" * is_inches
    spelt = _spelt(letters.capitalize(), Name(letters, tuple(sorted(name.sizes, reverse=True)))) + unit
    if (letters, len(sizes)) == ("round", 1):
        return bars.circle(spelt, sizes[0])
    return bars.flat(spelt, sizes[0], sizes[-1]) if (letters, len(sizes)) in (("flat", 2), ("square", 1)) else None


def _spelt(series: str, name: Name) -> str:
    return f"{series} " + "x".join(f"{size:g}" for size in name.sizes)
