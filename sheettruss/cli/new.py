"""The command that writes a template."""

import os
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click
from click import BadParameter, ClickException, UsageError, argument, option

from sheettruss.cli import terminal
from sheettruss.cli.parameters import FILE, positive, workbook_name, write_output
from sheettruss.model.problems import ModelError, printable
from sheettruss.writing.template.shapes import SHAPES, Frame, example, example_frame

if TYPE_CHECKING:
    from sheettruss.reading.cad.sketch import Sketch

_LONGEST_DECK = 4000


@click.command()
@argument("file", type=FILE, callback=workbook_name)
@option("--space", is_flag=True, help="With Z columns, for a model in space.")
@option("--frame", "is_frame", is_flag=True, help="With rigid joints, moments and loads along members.")
@option("--steel", is_flag=True, help="With a design code, and sections chosen from the catalogue.")
@option("--moving", is_flag=True, help="With vehicles that cross a deck.")
@option("--units", type=click.Choice(["si", "us"], False), default="si", help="m, kN and GPa; or ft, kip and ksi.")
@option("--blank", is_flag=True, help="Without the example.")
@option("--shape", type=click.Choice(list(SHAPES), False), help="Fill in a standard shape.")
@option("--span", type=float, callback=positive, help="Of the shape, in m or ft. Default: 24; for a portal, 8.")
@option("--height", type=float, callback=positive, help="Of the shape. Default: span / 8; for a portal, 4.")
@option("--panels", type=click.IntRange(1, 100_000), metavar="N", help="Of the shape. Default: 8; for a portal, 1.")
@option("--from", "drawing", type=FILE, metavar="DRAWING.dxf", help="Fill in Nodes and Members from its lines.")
@option("--layer", "layers", multiple=True, metavar="NAME", help="Take only this layer of it. May be repeated.")
@option("--drawing-unit", type=click.Choice(["mm", "cm", "m", "in", "ft"], False), help="Instead of the one it states.")
def new(
    file: Path,
    space: bool,
    is_frame: bool,
    steel: bool,
    moving: bool,
    units: str,
    blank: bool,
    shape: str | None,
    span: float | None,
    height: float | None,
    panels: int | None,
    drawing: Path | None,
    layers: tuple[str, ...],
    drawing_unit: str | None,
) -> None:
    """Write a template to fill in."""
    if shape and blank:
        raise UsageError("Choose --shape or --blank, not both.")
    if drawing and (shape or blank):
        raise UsageError("Choose --from, --shape or --blank, not several.")
    if not drawing and (layers or drawing_unit):
        raise UsageError("--layer and --drawing-unit need a drawing, named by --from.")
    if not shape and (span or height or panels):
        raise UsageError("--span, --height and --panels need a --shape.")
    is_us, is_frame = units == "us", is_frame or shape == "portal"
    frame = _shape(shape, span, height, panels) if shape else (example_frame if is_frame else example)(space, is_us)
    if moving and not (blank or drawing):
        _require_deck(frame)
    if os.path.lexists(file):
        raise ClickException(printable(f"{file} already exists, and was left as it is. Choose another name."))
    from sheettruss.writing.template.examples import empty, filled
    from sheettruss.writing.template.workbook import template_workbook

    parts = ("frame",) * is_frame + ("steel", "sizing") * steel + ("moving",) * moving
    template, to_do = empty("xyz" if space else frame.axes, is_us, parts), "Fill it in"
    if drawing:
        sketch = _sketch(drawing, layers, drawing_unit, is_us, space)
        template = replace(template, axes=sketch.axes, content=sketch.content())
        to_do = "Add the members' properties, the supports and the loads"
    elif not blank:
        template = filled(template, frame)
    write_output(file, template_workbook(template))
    terminal.say(f'Wrote {file}. {to_do}, save it, and run:  sheettruss solve "{file}"')


def _shape(name: str, span: float | None, height: float | None, panels: int | None) -> Frame:
    is_portal = name == "portal"
    span, panels = span or (8.0 if is_portal else 24.0), panels or (1 if is_portal else 8)
    try:
        return SHAPES[name](span, height or (4.0 if is_portal else span / 8), panels)
    except ValueError as error:
        raise BadParameter(str(error), param_hint="--panels") from None


def _require_deck(frame: Frame) -> None:
    if not frame.deck:
        raise UsageError(
            "--moving needs a deck, which the tripod of --space and the grid lack. "
            "Add --blank, or choose a --shape such as pratt."
        )
    if len(frame.deck) > _LONGEST_DECK:
        raise BadParameter(f"a Path of over {_LONGEST_DECK:,} nodes does not fit in a cell", param_hint="--panels")


def _sketch(drawing: Path, layers: tuple[str, ...], unit: str | None, is_us: bool, in_space: bool) -> "Sketch":
    from sheettruss.reading.cad.sketch import read_sketch

    try:
        sketch = read_sketch(drawing, layers, unit, is_us, in_space)
    except ModelError as error:
        raise ClickException(printable(f"{drawing}: {error}")) from None
    for remark in sketch.remarks:
        is_warning = remark.severity == "Warning"
        terminal.say(f"{'Warning: ' * is_warning}{remark}", "yellow" if is_warning else None)
    return sketch
