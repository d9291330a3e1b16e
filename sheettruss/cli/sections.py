"""The command that lists the catalogue."""

from collections.abc import Iterator, Sequence

import click
from click import BadParameter, argument, option

from sheettruss.cli import terminal
from sheettruss.model.problems import listed, printable, quoted


@click.command()
@argument("words", metavar="[FAMILY]", nargs=-1)
@option("--hot", is_flag=True, help="Hollow sections hot-finished, not cold-formed.")
def sections(words: tuple[str, ...], hot: bool) -> None:
    """List the catalogue's families and grades, or the sections of a FAMILY such as CHS or W12."""
    from sheettruss.design.catalogue import grade_named, listing, nearest_names, sections_for

    if not words:
        _show(listing.families(), texts=3)
        terminal.say("")
        _show(listing.grades(), texts=2)
        terminal.say("")
        terminal.say('"sheettruss sections CHS" lists a family. Leading sizes narrow it, as in W12 or "UB 457".')
        return
    if not (found := sections_for(text := " ".join(words), hot)) and (grade := grade_named(text)):
        _show(listing.grades(grade), texts=2)
        return
    if not found:
        near = nearest_names(text)
        guess = f"Did you mean {listed(list(map(quoted, near)), joiner='or')}? " if near else ""
        problem = f'{quoted(text)} is neither a family nor a section. {guess}"sheettruss sections" lists the families.'
        raise BadParameter(printable(problem), param_hint="FAMILY")
    _show(listing.properties(found), texts=1)
    for note in listing.notes(found, hot):
        terminal.say(note)


def _show(rows: Sequence[Sequence[str]], texts: int) -> None:
    for line in _aligned(rows, texts):
        terminal.say(line)


def _aligned(rows: Sequence[Sequence[str]], texts: int) -> Iterator[str]:
    """The first `texts` columns to the left, and the numbers after them to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = [f"{cell:{'<' if n < texts else '>'}{widths[n]}}" for n, cell in enumerate(row)]
        yield "  ".join(cells).rstrip()
