"""What the commands accept, and how they refuse the rest."""

import math
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import click
from click import BadParameter, ClickException, UsageError

from sheettruss.batch import files, patterns


def positive(_context: click.Context, _parameter: click.Parameter, value: float | None) -> float | None:
    if value is not None and not (math.isfinite(value) and value > 0):
        raise BadParameter("must be greater than zero")
    return value


def file_name(_context: click.Context, _parameter: click.Parameter, path: Path | None) -> Path | None:
    if path and not path.name:
        raise BadParameter("must name a file")
    return path


def workbook_name(context: click.Context, parameter: click.Parameter, path: Path | None) -> Path | None:
    file_name(context, parameter, path)
    if path and path.suffix and path.suffix.lower() != ".xlsx":
        raise BadParameter("must end in .xlsx")
    return path and (path if path.suffix else Path(f"{path}.xlsx"))


def picture_name(_context: click.Context, _parameter: click.Parameter, path: Path | None) -> Path | None:
    if path and path.suffix.lower() not in (".png", ".svg", ".pdf", ".html"):
        raise BadParameter("must end in .html, .png, .svg or .pdf")
    if path and path.suffix.lower() != ".html":
        require_extra("matplotlib", "plot", "--plot")
    return path


class HomePath(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return super().convert(patterns.with_home(Path(value)), param, ctx)


FILE = HomePath(path_type=Path, dir_okay=False, readable=False)


def require_extra(module: str, extra: str, flag: str) -> None:
    if not find_spec(module):
        raise UsageError(f'{flag} needs sheettruss[{extra}]. In the sheettruss folder, run: pip install ".[{extra}]"')


def write_output(path: Path, data: bytes) -> None:
    try:
        files.replace_ours(path, data)
    except OSError as error:
        raise ClickException(str(files.cannot_write(path, error))) from None
