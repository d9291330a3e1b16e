"""Cutting a sheet into blocks, each a header and what stands under it: stacked, side by side or alone."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from sheettruss import schema
from sheettruss.model.problems import Place
from sheettruss.model.truss import Ints
from sheettruss.reading.ledger import Ledger
from sheettruss.reading.tables.headers import Header, Titles, readings, side_by_side
from sheettruss.reading.tables.numbers import text_of
from sheettruss.schema import Sheet, spellings
from sheettruss.schema.spellings import simplified
from sheettruss.schema.vocabulary import Naming, meanings, naming, option_named

MOST_ROWS_ABOVE = 60
_CATALOGUES = (schema.PROPERTIES, schema.MATERIALS, schema.SECTIONS)


@dataclass(frozen=True, eq=False)
class Block:
    """`top`, `body` and `across` are positions in the ledger's arrays. `header` is None where none is understood."""

    ledger: Ledger
    titles: Titles
    header: Header | None
    naming: Naming
    top: int  # of the header
    body: slice
    caption: int | None = None
    across: slice = field(default_factory=lambda: slice(0, None))

    @property
    def kind(self) -> Sheet | None:
        return self.header.kind if self.header else self.naming.kind

    @property
    def is_named(self) -> bool:
        named = self.naming.kind
        return self.naming.is_explicit and (named is self.kind or (named in _CATALOGUES and self.kind in _CATALOGUES))

    @property
    def fits(self) -> bool:
        return self.header is not None and self.header.fits()

    @cached_property
    def span(self) -> range:
        """The columns of the sheet from its first heading to its last."""
        positions = list(self.header.meanings) if self.header else [position for position, _, _ in self.titles]
        return range(min(positions), max(positions) + 1) if positions else range(2**14)

    @property
    def rows(self) -> Ints:
        return self.ledger.rows[self.body]

    @property
    def columns(self) -> Ints:
        return self.ledger.columns[self.across]

    @property
    def all_rows(self) -> Ints:
        return self.ledger.rows[self.top : self.body.stop]

    @property
    def place(self) -> Place:
        return (
            self.ledger.place(self.ledger.rows[self.top], self.span.start) if self.titles else Place(self.ledger.name)
        )

    def lies_over(self, other: "Block") -> bool:
        return self.span.start < other.span.stop and other.span.start < self.span.stop


def blocks_of(ledger: Ledger) -> list[Block]:
    named, blocks = naming(ledger.name), list[Block]()
    if named.kind is schema.MOVING_LOADS and not _names_a_path(ledger):
        named = named._replace(kind=schema.LOADS, case=ledger.name.strip()[: len("Moving")], is_binding=False)
    for block in sorted(_headed(ledger, named), key=lambda block: (block.top, block.span.start)):
        above = next((other for other in reversed(blocks) if other.lies_over(block)), None)
        if above and above.body.start == block.top and not above.is_named:
            blocks.remove(above)  # With no records, it was a row of captions.
        elif above and not _starts_anew(block, above):
            continue
        blocks.append(block)
    is_missing = not any(block.is_named and block.naming.kind is named.kind for block in blocks)
    if named.is_explicit and is_missing and (named.is_binding or named.case):
        blocks = _with_the_one_named(ledger, named, blocks)
    return _bounded(sorted(blocks, key=lambda block: (block.top, block.span.start)))


def _names_a_path(ledger: Ledger) -> bool:
    """Or else a sheet named Moving Loads holds loads on nodes, as format 1 allowed."""
    found = (meanings(text).get(schema.MOVING_LOADS) for text in ledger.texts)
    return "vehicle" in map(simplified, ledger.texts) or any(own and own.column.name == "Path" for own in found)


def _headed(ledger: Ledger, named: Naming) -> list[Block]:
    """Wherever a header could be. Of those that overlap, the one that explains most."""
    found = []
    for row in _likely_rows(ledger):
        for top, bottom in ((row, row), (row - 1, row), (row, row + 1)):
            if top >= 0 and bottom < len(ledger.rows) and ledger.rows[bottom] - ledger.rows[top] == bottom - top:
                parts = side_by_side(titles) if (titles := _titles(ledger, top, bottom)) else ()
                found += [_recognised(ledger, part, top, bottom, named) for part in parts]
    kept: list[Block] = []
    for block in sorted(filter(None, found), key=lambda b: _rank(b, named)):
        if not any(b.lies_over(block) and b.top < block.body.start and block.top < b.body.start for b in kept):
            kept.append(block)
    return kept


def _rank(block: Block, named: Naming) -> tuple[bool, float, int]:
    is_promised = block.fits and block.kind is named.kind and named.is_binding
    return not is_promised, -block.header.score if block.header else 0, block.body.start - block.top


def _likely_rows(ledger: Ledger) -> list[int]:
    """A header has known words, where the cells above are of another sort. Most rows are passed over at no cost."""
    is_word, follows = ledger.is_word, np.diff(ledger.rows, prepend=-2)[:, None] == 1
    opens = is_word & ~(np.roll(is_word, 1, axis=0) & follows)
    near = (opens | (np.roll(opens, 1, axis=0) & is_word)).any(axis=1)
    near[:5] = True
    rows = np.flatnonzero(near)
    texts = ledger.cells[rows][is_word[rows]].tolist()
    telling = {
        text: bool(meanings(text)) and simplified(text) not in spellings.FIXED - {"support"} for text in set(texts)
    }
    counts = np.bincount(is_word[rows].nonzero()[0], list(map(telling.__getitem__, texts)), len(rows))
    follows_caption = (np.roll(ledger.filled.sum(axis=1), 1)[rows] == 1) & ~ledger.is_number[rows].any(axis=1)
    likely: list[int] = rows[(counts + (rows < MOST_ROWS_ABOVE) > 1) | follows_caption].tolist()
    return likely


def _titles(ledger: Ledger, top: int, bottom: int) -> Titles:
    """Without the runs of cells that belong to a neighbour's records."""
    filled = np.flatnonzero(ledger.filled[top] | ledger.filled[bottom])
    if top < bottom and (len(filled) > 200 or not ledger.is_word[top].any()):
        return ()
    runs = np.split(filled, np.flatnonzero(np.diff(ledger.columns[filled]) > 1) + 1)
    follows = top > 0 and ledger.rows[top - 1] + 1 == ledger.rows[top]
    titles: list[tuple[int, str, str]] = []
    for run in runs:
        own = list(map(text_of, ledger.cells[bottom, run]))
        above = list(map(text_of, ledger.cells[top, run])) if top < bottom else [""] * len(run)
        part = tuple(zip(ledger.columns[run].tolist(), above, own, strict=True))
        has_numbers = ledger.is_number[top, run].any() and not (
            top == bottom and schema.COMBINATIONS in meanings(own[0])
        )
        is_record = has_numbers or (top < bottom and ledger.is_number[bottom, run].sum() > 2)
        continues = len(runs) > 1 and follows and len(run) > 1 and ledger.filled[top - 1, run].all()
        if not is_record and (not continues or any(header.speaks_for_itself for header in readings(part))):
            titles += part
    return tuple(titles) if top == bottom or any(above for _, above, _ in titles) else ()


def _recognised(ledger: Ledger, titles: Titles, top: int, bottom: int, named: Naming) -> Block | None:
    if any(" " in option.name for _, *texts in titles for text in texts if (option := option_named(text))):
        return None  # such as Vertical axis, beside its X
    caption = _caption_row(ledger, titles, top)
    words = named if caption is None else _naming(_caption(ledger, titles, caption), named, is_title=top < 3)
    if named.is_binding and top < 3 and any(header.kind is named.kind and header.fits() for header in readings(titles)):
        words = words if words.kind is named.kind else named
    block = Block(ledger, titles, None, words, top, slice(bottom + 1, None), caption)
    heads_numbers = bool(ledger.is_number[bottom + 1 :][:1].any())

    def is_wanted(header: Header) -> bool:
        return header.kind is words.kind or (header.kind in _CATALOGUES and words.kind in _CATALOGUES)

    def rank(header: Header) -> tuple[bool, bool, float, bool]:
        is_bound = is_wanted(header) and words.is_explicit and header.kind not in _CATALOGUES
        return is_bound, header.kind is schema.MEMBERS, header.score + is_wanted(header), header.kind is words.kind

    is_vouched_for = words.is_explicit and (len(titles) > 1 or heads_numbers)
    possible = [h for h in readings(titles) if h.speaks_for_itself or (is_vouched_for and is_wanted(h) and h.fits())]
    if possible:
        return replace(block, header=max(possible, key=rank))
    cells = ledger.at(ledger.rows[[top]], [position for position, _, _ in titles])
    if top < bottom or len(titles) < 2 or not ledger.is_word[cells].all():
        return None
    if words.is_binding and not named.is_explicit:
        return replace(block, header=next((header for header in readings(titles) if header.kind is words.kind), None))
    # Some other table by node or by member, such as results, ends the one above it.
    is_apart = caption is not None or ledger.rows[top] > ledger.rows[top - 1] + 1
    is_keyed = simplified(titles[0][2]) in spellings.NODE_WORDS | spellings.MEMBER_WORDS
    is_other = is_apart and is_keyed and heads_numbers and ledger.is_number[:top].any()
    return replace(block, naming=Naming(is_set_aside=words.is_set_aside)) if is_other else None


def _naming(caption: str, sheet: Naming, is_title: bool) -> Naming:
    """A caption says more than the sheet's name, unless it only mentions something or may be the sheet's title."""
    own = naming(caption)
    if sheet.is_explicit and (own.case or (own.is_set_aside and is_title)):
        return sheet
    return own if (own.is_set_aside or own.is_explicit or not any(sheet)) and not sheet.is_set_aside else sheet


def _caption_row(ledger: Ledger, titles: Titles, top: int) -> int | None:
    """The row above, if it is near and has one word over these columns."""
    across = _over(ledger, titles)
    for row in range(top - 1, max(top - 3, -1), -1):
        if ledger.filled[row, across].any():
            is_caption = ledger.filled[row, across].sum() == 1 and not ledger.is_number[row, across].any()
            return row if is_caption and ledger.rows[top] - ledger.rows[row] <= 2 else None
    return None


def _caption(ledger: Ledger, titles: Titles, row: int) -> str:
    return "".join(map(text_of, ledger.cells[row, _over(ledger, titles)]))


def _over(ledger: Ledger, titles: Titles) -> slice:
    return slice(*ledger.columns.searchsorted([titles[0][0] - 1, titles[-1][0] + 1]))


def _starts_anew(block: Block, above: Block) -> bool:
    """Not so for a repeated header, nor for a record whose ids happen to be letters such as I, J and X."""
    if not block.header or not above.header:
        return True
    if block.kind is above.kind and block.header.meanings == above.header.meanings:
        return block.naming.is_set_aside != above.naming.is_set_aside
    if any(text[-1:].isdigit() and position not in block.header.meanings for position, _, text in block.titles[:3]):
        return False
    words = [simplified(block.header.titles[position]) for position in block.header.meanings]
    is_apart = bool(block.ledger.rows[block.top] > block.ledger.rows[block.top - 1] + 1)
    is_other = block.kind is not above.kind and (block.is_named or (is_apart and not naming(block.ledger.name).kind))
    return (
        is_other
        or block.top == above.body.start
        or any(len(word) > 2 and word not in spellings.FIXED for word in words)
    )


def _with_the_one_named(ledger: Ledger, named: Naming, others: list[Block]) -> list[Block]:
    """The sheet's name promises a table that no header fits: the row most like one will show what it lacks."""
    whole, candidates = Block(ledger, (), None, named, 0, slice(0, None)), []
    for row in range(min([MOST_ROWS_ABOVE, len(ledger.rows), *(block.top + 1 for block in others)])):
        filled = np.flatnonzero(ledger.filled[row])
        titles = tuple((int(ledger.columns[c]), "", text_of(ledger.cells[row, c])) for c in filled)
        header = next((header for header in readings(titles) if header.kind is named.kind), None)
        is_wordy = not ledger.is_number[row].any() and (len(filled) > 1 or (header and filled[0] > 0))
        rivals = [other.header.score for other in others if other.top == row and other.header]
        if (is_wordy or (header and header.score > 1)) and (header.score if header else 0) >= max(rivals, default=0):
            candidates.append(replace(whole, titles=titles, header=header, top=row, body=slice(row + 1, None)))
    if not candidates or named.kind is schema.SETTINGS:
        return others or [whole]
    best = max(candidates, key=lambda b: (b.fits, max(b.header.score if b.header else 0, 1), len(b.titles)))
    return [best, *(other for other in others if other.top != best.top)]


def _bounded(blocks: list[Block]) -> list[Block]:
    """Each reaches down to the next that lies under it, and across to its neighbours."""
    for index, block in enumerate(blocks):
        under = next((other for other in blocks[index + 1 :] if other.lies_over(block)), None)
        end = len(block.ledger.rows) if not under else under.top if under.caption is None else under.caption
        blocks[index] = replace(block, body=slice(block.body.start, max(end, block.body.start)))
    return list(_between_neighbours(blocks))


def _between_neighbours(blocks: list[Block]) -> Iterator[Block]:
    for block in blocks:
        beside = [b for b in blocks if b.top < block.body.stop and block.top < b.body.stop and not b.lies_over(block)]
        starts = [other.titles[0][0] for other in beside if other.span.start > block.span.start]
        left = block.titles[0][0] if len(starts) < len(beside) else 0
        right = max(min(starts, default=2**14), block.span.stop)
        yield replace(block, across=slice(*block.ledger.columns.searchsorted([left, right])))
