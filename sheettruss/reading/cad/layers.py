"""Which layers are taken: those that were asked for, or else those that show."""

from collections.abc import Sequence
from functools import cache

from ezdxf.document import Drawing
from ezdxf.lldxf.encoding import decode_dxf_unicode

from sheettruss.model.problems import did_you_mean, listed, quoted, refusal

HIDDEN, UNWANTED = "on frozen or off layers", "on other layers"


class Layers:
    """As in CAD programs, letter case does not count."""

    def __init__(self, drawing: Drawing, wanted: Sequence[str]) -> None:
        self._names: dict[str, str] = {}
        self.name = cache(self._name)
        self._wanted = {name.casefold(): name for name in wanted}
        table = {self.name(layer.dxf.name): layer for layer in drawing.layers}
        unasked = {name: layer for name, layer in table.items() if name.casefold() not in self._wanted}
        self.frozen = {name for name, layer in unasked.items() if layer.is_frozen()}
        self._off = {name for name, layer in unasked.items() if layer.is_off()}
        self.with_lines: set[str] = set()

    def _name(self, stored: str) -> str:
        """One spelling for each layer."""
        name = decode_dxf_unicode(stored) or "0"
        return self._names.setdefault(name.casefold(), name)

    def objection(self, name: str) -> str:
        """Why what is on this layer is left out; or nothing."""
        if self._wanted:
            return "" if name.casefold() in self._wanted else UNWANTED
        return HIDDEN if name in self.frozen or name in self._off else ""

    def require_wanted(self) -> None:
        there, drawn = sorted(self.with_lines), {name.casefold() for name in self.with_lines}
        for key, name in self._wanted.items():
            if there and key not in drawn:
                is_known = key in self._names
                raise refusal(
                    f"Layer {quoted(name)} has no straight lines."
                    if is_known
                    else f"There is no layer {quoted(name)}. {did_you_mean(name, there)}".strip(),
                    f"Choose from those with lines: {listed([quoted(other) for other in there], 60)}.",
                )
