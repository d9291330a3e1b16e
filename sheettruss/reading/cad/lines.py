"""Every straight line that the model space shows, with blocks opened out, and a count of all the rest."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from math import prod

import numpy as np
from ezdxf.document import Drawing
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.insert import Insert

from sheettruss.model.limits import MOST_MEMBERS
from sheettruss.model.problems import quoted, refusal
from sheettruss.model.truss import Floats
from sheettruss.reading.cad.entities import grid_of, is_clipped, pieces_of, placements_of
from sheettruss.reading.cad.layers import HIDDEN, Layers

ON_PAPER, INVISIBLE = "in paper space", "made invisible"


@dataclass
class Lines:
    ends: Floats  # (lines, 2 ends, 3)
    layers: list[str]
    skipped: Counter[str] = field(default_factory=Counter)  # by what they are
    unseen: Counter[str] = field(default_factory=Counter)  # by where they are


def lines_of(drawing: Drawing, layers: Layers) -> Lines:
    lines = _Walk(drawing, layers).through(drawing.modelspace(), "0", ())
    sheets = [layout for layout in drawing.layouts if not layout.is_modelspace]
    lines.unseen += Counter(ON_PAPER for sheet in sheets for entity in sheet if entity.dxftype() != "VIEWPORT")
    return lines


class _Walk:
    """A block is read once for each layer that it stands on, and all its copies are placed together."""

    def __init__(self, drawing: Drawing, layers: Layers) -> None:
        self._drawing, self._layers = drawing, layers
        self._blocks: dict[tuple[str, str], Lines] = {}

    def through(self, entities: Iterable[DXFEntity], host: str, within: tuple[str, ...]) -> Lines:
        """What is on layer 0 takes the layer `host`, that of its block."""
        lines, ends = Lines(np.empty(0), []), []
        inserts: dict[tuple[str, str], list[Insert]] = defaultdict(list)
        for entity in entities:
            own = self._layers.name(entity.dxf.layer if entity.dxf.is_supported("layer") else "0")
            layer = host if own == "0" else own
            if entity.dxf.hasattr("invisible") and entity.dxf.invisible:
                lines.unseen[INVISIBLE] += 1
            elif isinstance(entity, Insert):
                inserts[entity.dxf.name or "", layer].append(entity)
            else:
                ends += self._take(entity, layer, lines)
        parts = [np.array(ends).reshape(-1, 2, 3)]
        for (name, layer), copies in inserts.items():
            parts.append(self._place(self._block(name, layer, within), copies, lines))
        _require_few(len(lines.layers))
        lines.ends = np.concatenate(parts)
        return lines

    def _take(self, entity: DXFEntity, layer: str, lines: Lines) -> list[tuple[float, ...]]:
        pieces = list(pieces_of(entity))
        if straight := [piece for piece in pieces if not isinstance(piece, str)]:
            self._layers.with_lines.add(layer)
        if objection := self._layers.objection(layer):
            lines.unseen[objection] += 1
            return []
        if len(straight) < len(pieces):
            lines.skipped.update(piece for piece in pieces if isinstance(piece, str))
        lines.layers += [layer] * len(straight)
        return straight

    def _block(self, name: str, layer: str, within: tuple[str, ...]) -> Lines:
        block, nothing = self._drawing.blocks.get(name), np.empty((0, 2, 3))
        if layer in self._layers.frozen:  # That hides the whole block, whereas off hides only what takes its layer.
            return Lines(nothing, [], unseen=Counter([HIDDEN]))
        if block is None or block.block_record.is_xref:
            return Lines(nothing, [], Counter(["missing block" if block is None else "external reference"]))
        if name in within:
            raise refusal(f"Block {quoted(name)} contains itself.", "Run AUDIT in the CAD program, and save it again.")
        if (name, layer) not in self._blocks:
            self._blocks[name, layer] = self.through(block, layer, (*within, name))
        return self._blocks[name, layer]

    def _place(self, block: Lines, inserts: Sequence[Insert], lines: Lines) -> Floats:
        if block.layers and (clipped := sum(map(is_clipped, inserts))):
            lines.skipped["clipped block"] += clipped
            inserts = [insert for insert in inserts if not is_clipped(insert)]
        count = sum(prod(grid_of(insert)) for insert in inserts)
        for total, each in ((lines.skipped, block.skipped), (lines.unseen, block.unseen)):
            total.update({kind: number * count for kind, number in each.items()})
        if not block.layers or not count:
            return block.ends[:0]
        _require_few(len(lines.layers) + count * len(block.layers))
        lines.layers += block.layers * count
        placements = np.concatenate([placements_of(insert) for insert in inserts])
        placed: Floats = block.ends.reshape(-1, 3) @ placements[:, :3] + placements[:, 3:]
        return placed.reshape(-1, 2, 3)


def _require_few(count: int) -> None:
    if count > MOST_MEMBERS:
        raise refusal(
            f"The drawing has more than {MOST_MEMBERS:,} lines.", "Choose the layers of the structure with --layer."
        )
