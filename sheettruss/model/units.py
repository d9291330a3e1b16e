"""Units of measure: parsing what people type, and the consistent set in which a model is held.

A mass stands for its weight under standard gravity, which is what `kg`, `t` and `lb` mean on a
drawing, and which makes a density a unit weight. A temperature is always a difference.
"""

import math
import re
import unicodedata
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache

STANDARD_GRAVITY = 9.80665
_POUND, _INCH = 0.45359237 * STANDARD_GRAVITY, 0.0254


class Kind(Enum):
    """A kind of quantity, as its powers of length, force, temperature and angle."""

    NUMBER = (0, 0, 0, 0)
    LENGTH = (1, 0, 0, 0)
    AREA = (2, 0, 0, 0)
    SECOND_MOMENT = (4, 0, 0, 0)
    FORCE = (0, 1, 0, 0)
    MOMENT = (1, 1, 0, 0)
    FORCE_PER_LENGTH = (-1, 1, 0, 0)
    STRESS = (-2, 1, 0, 0)
    WEIGHT_PER_VOLUME = (-3, 1, 0, 0)
    TEMPERATURE = (0, 0, 1, 0)
    EXPANSION = (0, 0, -1, 0)
    ANGLE = (0, 0, 0, 1)

    @property
    def is_mechanical(self) -> bool:
        return any(self.value[:2])

    @property
    def words(self) -> str:
        return self.name.lower().replace("_", " ")


@dataclass(frozen=True)
class Unit:
    """`size` is in metres, newtons, kelvins and degrees."""

    symbol: str
    size: float
    kind: Kind

    @property
    def is_us(self) -> bool:
        return self.symbol.startswith(("in", "ft", "yd", "lb", "kip"))


_SPELLINGS = {
    Unit("m", 1, Kind.LENGTH): "meter meters metre metres metro metros",
    Unit("dm", 0.1, Kind.LENGTH): "",
    Unit("cm", 0.01, Kind.LENGTH): "centimeter centimeters centimetre centimetres",
    Unit("mm", 1e-3, Kind.LENGTH): "millimeter millimeters millimetre millimetres",
    Unit("μm", 1e-6, Kind.LENGTH): "um",
    Unit("km", 1e3, Kind.LENGTH): "",
    Unit("in", _INCH, Kind.LENGTH): 'inch inches pulg "',
    Unit("ft", 12 * _INCH, Kind.LENGTH): "foot feet '",
    Unit("yd", 36 * _INCH, Kind.LENGTH): "",
    Unit("N", 1, Kind.FORCE): "newton newtons",
    Unit("daN", 10, Kind.FORCE): "",
    Unit("kN", 1e3, Kind.FORCE): "kilonewton kilonewtons",
    Unit("MN", 1e6, Kind.FORCE): "",
    Unit("kgf", STANDARD_GRAVITY, Kind.FORCE): "kg kp",
    Unit("gf", STANDARD_GRAVITY / 1e3, Kind.FORCE): "g",
    Unit("tf", STANDARD_GRAVITY * 1e3, Kind.FORCE): "t tonne tonnes",
    Unit("lbf", _POUND, Kind.FORCE): "lb lbs lbm pound pounds",
    Unit("kip", 1e3 * _POUND, Kind.FORCE): "kips klb klbf",
    Unit("Pa", 1, Kind.STRESS): "",
    Unit("kPa", 1e3, Kind.STRESS): "",
    Unit("MPa", 1e6, Kind.STRESS): "",
    Unit("GPa", 1e9, Kind.STRESS): "",
    Unit("psi", _POUND / _INCH**2, Kind.STRESS): "",
    Unit("ksi", 1e3 * _POUND / _INCH**2, Kind.STRESS): "kpsi",
    Unit("Msi", 1e6 * _POUND / _INCH**2, Kind.STRESS): "mpsi",
    Unit("psf", _POUND / (12 * _INCH) ** 2, Kind.STRESS): "",
    Unit("ksf", 1e3 * _POUND / (12 * _INCH) ** 2, Kind.STRESS): "",
    Unit("plf", _POUND / (12 * _INCH), Kind.FORCE_PER_LENGTH): "",
    Unit("klf", 1e3 * _POUND / (12 * _INCH), Kind.FORCE_PER_LENGTH): "",
    Unit("pcf", _POUND / (12 * _INCH) ** 3, Kind.WEIGHT_PER_VOLUME): "",
    Unit("pci", _POUND / _INCH**3, Kind.WEIGHT_PER_VOLUME): "",
    Unit("Nmm", 1e-3, Kind.MOMENT): "",
    Unit("Nm", 1, Kind.MOMENT): "",
    Unit("kNcm", 10, Kind.MOMENT): "",
    Unit("kNm", 1e3, Kind.MOMENT): "",
    Unit("°C", 1, Kind.TEMPERATURE): "c degc celsius",
    Unit("K", 1, Kind.TEMPERATURE): "°k kelvin",
    Unit("°F", 5 / 9, Kind.TEMPERATURE): "f degf fahrenheit",
    Unit("°", 1, Kind.ANGLE): "deg degree degrees grados graus degres degrés",
    Unit("rad", 180 / math.pi, Kind.ANGLE): "radian radians",
    Unit("%", 0.01, Kind.NUMBER): "",
    Unit("ppm", 1e-6, Kind.NUMBER): "",
}
_UNITS = {word: unit for unit, others in _SPELLINGS.items() for word in [unit.symbol.lower(), *others.split()]}
_SUPERSCRIPTS = str.maketrans("0123456789-−–+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺")
_SCALE = re.compile(r"[x×*]?\s*(?:10\s*\^\s*\(?|1e)([-+]?\d{1,2})\)?\s*[x×*·]?\s*", re.IGNORECASE)
_FACTOR = re.compile(r"([^\d^\-'\"]+|['\"]$)\^?(-\d|[2-9])?")


def raised(text: str) -> str:
    """As a raised font shows it. A raised o is a degree sign."""
    return "°" if text == "o" else text.translate(_SUPERSCRIPTS)


def plain(text: str) -> str:
    """`text` with ordinary spaces, signs, powers and fractions: `10⁻⁶` becomes `10^-6`, and `1½` `1 1/2`."""
    if text.isascii():
        return " ".join(text.split())
    text = re.sub("[″“”]", '"', re.sub("[′‘’]", "'", re.sub("[¼-¾⅐-⅞]", r" \g<0>", text)))
    text = re.sub("[⁻⁺]?[⁰¹²³⁴-⁹]+", r"^\g<0>", text.replace("º", "°").replace("˚", "°"))
    text = re.sub("[−–—‐‑‒]", "-", unicodedata.normalize("NFKC", text)).replace("⁄", "/")
    return " ".join(re.sub("[\u200b-\u200f\u2060\ufeff]", "", text).split())


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit | None:
    """The unit that `text` names, such as `kN/m²` or `10^-6/K`, in any letter case; None if it names none."""
    text = plain(text)
    size, symbol, powers = 1.0, "", [0, 0, 0, 0]
    if scale := _SCALE.match(text):
        size, symbol, text = 10.0 ** int(scale[1]), f"1e{int(scale[1])} ", text[scale.end() :]
    text = re.sub(r"(?i)(°|deg\.?) (?=[cfk]\b)", "°", re.sub(r"(?i)\bper ", "/", text))
    text = re.sub(r"(?i)\bsq\.? ?([a-z]+)", r"\g<1>2", text).replace("**", "^").rstrip(".")
    for position, part in enumerate(text.split("/")):
        words = [word for word in re.split(r"[ *·⋅.]+|-(?=[^\d])", part) if word]
        if position == 0 and words in ([], ["1"]) and (scale or "/" in text):
            symbol = symbol.strip() or "1"
            continue
        factors = [_factor(word) for word in words]
        if not factors or None in factors:
            return None
        symbols = []
        for unit, power in filter(None, factors):
            symbols.append(unit.symbol + (raised(str(power)) if power != 1 else ""))
            power = -power if position else power
            size *= unit.size**power
            powers = [own + power * more for own, more in zip(powers, unit.kind.value, strict=True)]
        symbol += ("/" if position else "") + "·".join(symbols)
        if not 1e-60 < size < 1e60:
            return None
    if powers == [1, 1, 0, -1]:  # A rotational spring is held as the moment for one radian.
        size, powers[3] = size * _UNITS["rad"].size, 0
    return next((Unit(symbol, size, kind) for kind in Kind if list(kind.value) == powers), None)


def is_bare_scale(text: str) -> bool:
    """Such as `×10³`."""
    return bool(_SCALE.fullmatch(plain(text)))


def _factor(word: str) -> tuple[Unit, int] | None:
    match = _FACTOR.fullmatch(word)
    # Letter case is forgiven, except where it is all that tells milli from mega, or kip from kelvin.
    if not match or match[1] in ("mN", "mn", "nm") or match[1].lower() not in _UNITS:
        return None
    return _UNITS["kip" if match[1] == "k" else match[1].lower()], int(match[2] or 1)


def unit_named(text: str) -> Unit:
    """A unit that is known to exist."""
    if (parsed := parse_unit(text)) is None:
        raise ValueError(f"{text!r} is no unit")
    return parsed


@dataclass(frozen=True)
class Units:
    """A model is held in `length`, `force` and `temperature`; the other two are for showing results.

    All are None in a model that gives no units: its numbers are consistent as they stand.
    """

    length: Unit | None = None
    force: Unit | None = None
    temperature: Unit | None = None
    displacement: Unit | None = None
    stress: Unit | None = None

    def size(self, kind: Kind) -> float:
        bases = (self.length, self.force, self.temperature)
        return math.prod(base.size**power for base, power in zip(bases, kind.value, strict=False) if base)

    def symbol(self, kind: Kind) -> str:
        """The symbol of the unit in which quantities of `kind` are held, or nothing."""
        above, below = [], []
        for base, power in zip(
            (self.force, self.length, self.temperature, unit_named("°")),
            (kind.value[index] for index in (1, 0, 2, 3)),
            strict=True,
        ):
            if base and power:
                word = f"({base.symbol})" if " " in base.symbol and abs(power) > 1 else base.symbol
                word += raised(str(abs(power))) if abs(power) > 1 else ""
                above += [word] * (power > 0)
                below += [word] * (power < 0)
        return "/".join(["·".join(above) or "1", *below]) if above or below else ""

    def held(self, kind: Kind) -> "Display":
        return Display(self.symbol(kind), 1.0)

    def shown_in(self, shown: Unit | None) -> "Display":
        return Display(shown.symbol, self.size(shown.kind) / shown.size) if shown else Display("", 1.0)


@dataclass(frozen=True)
class Display:
    """How to show a quantity: multiply by `factor`, and label with `symbol`."""

    symbol: str = ""
    factor: float = 1.0

    def heading(self, name: str) -> str:
        return f"{name} [{self.symbol}]" if self.symbol else name

    def text(self, value: float) -> str:
        shown = float(f"{value * self.factor:.4g}") + 0.0
        return f"{shown:.9g} {self.symbol}".strip()
