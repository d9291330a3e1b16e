"""A section's name, however it is typed, as its letters and its sizes."""

import math
import re
import unicodedata
from typing import NamedTuple

_LONGEST = 48
_SIZE = re.compile(r"(?:(\d+)[- ])?(\d+)/([1-9]\d*)|(\d*\.\d+|\d+)", re.ASCII)
_SAME = {
    "hea": "ipbl",
    "heb": "ipb",
    "hem": "ipbv",
    "ub": "ukb",
    "uc": "ukc",
    "upn": "unp",
    "pfc": "ukpfc",
    "l": "∠ angle lnp rsa uka",
    "round": "ø ⌀ rd rod roundbar",
    "flat": "fl pl plate flatbar",
    "square": "squarebar",
    "chs": "chsø",
    "pipestd": "stdpipe pipestandard",
    "pipexs": "pipexstrong",
    "pipexxs": "pipexxstrong",
    "hssround": "roundhss",
    "hsssquare": "squarehss",
}
_LETTERS = {other: letters for letters, others in _SAME.items() for other in others.split()}


class Name(NamedTuple):
    letters: str
    sizes: tuple[float, ...]


def parsed(text: str) -> Name:
    """`HE 200 A` and `hea200` are both ("hea", (200,)). A double angle's letters start with "ll"."""
    if len(text) > _LONGEST:
        return Name("", ())
    text = re.sub("(?=[¼-¾⅛-⅞])", " ", text)
    text = " ".join(unicodedata.normalize("NFKC", text).casefold().replace("⁄", "/").replace(",", ".").split())
    text = re.sub(r"^2 ?x? ?l(?![a-z])", "ll", text)
    text = re.sub(r"(?<=\d) ?mm\b", "", text)
    text = re.sub(r"(?<=\d) ?[x×*] ?(?=[\d.])", "_", text)
    letters = re.sub(r"[ _-]", "", _SIZE.sub("", text))
    sizes = (
        float(plain or int(whole or 0) + int(top) / int(bottom)) for whole, top, bottom, plain in _SIZE.findall(text)
    )
    return Name(_LETTERS.get(letters, letters), tuple(sizes))


def key(name: Name) -> Name:
    """Sizes to three decimals, so that 0.188 is 3/16."""
    return Name(name.letters, tuple(math.floor(size * 1000 + 0.5) / 1000 for size in name.sizes))
