"""The command line: arguments in, terminal out. Nothing numerical is imported until a command needs it."""

import atexit
import gc
import io
import math
import os
import signal
import sys
from collections.abc import Mapping
from contextlib import closing
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import click
from click import BadParameter, ClickException, UsageError, argument, option

from sheettruss.batch import files, naming, patterns, startup, workers
from sheettruss.batch.outcome import Report, Request
from sheettruss.batch.run import Job, run_all
from sheettruss.cli import terminal
from sheettruss.model.problems import ModelError, printable
from sheettruss.version import __version__
from sheettruss.writing.template.shapes import SHAPES, example, example_frame, with_rigid_joints


def _positive(_context: click.Context, _parameter: click.Parameter, value: float | None) -> float | None:
    if value is not None and not (math.isfinite(value) and value > 0):
        raise BadParameter("must be greater than zero")
    return value


def _file(_context: click.Context, _parameter: click.Parameter, path: Path | None) -> Path | None:
    if path and not path.name:
        raise BadParameter("must name a file")
    return path


def _workbook(context: click.Context, parameter: click.Parameter, path: Path | None) -> Path | None:
    _file(context, parameter, path)
    if path and path.suffix and path.suffix.lower() != ".xlsx":
        raise BadParameter("must end in .xlsx")
    return path and (path if path.suffix else Path(f"{path}.xlsx"))


def _picture(_context: click.Context, _parameter: click.Parameter, path: Path | None) -> Path | None:
    if path and path.suffix.lower() not in (".png", ".svg", ".pdf", ".html"):
        raise BadParameter("must end in .html, .png, .svg or .pdf")
    if path and path.suffix.lower() != ".html":
        _require_extra("matplotlib", "plot", "--plot")
    return path


class _Path(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return super().convert(patterns.with_home(Path(value)), param, ctx)


FILE = _Path(path_type=Path, dir_okay=False, readable=False)
paths_argument = argument("paths", metavar="PATH...", nargs=-1, required=True)
out_dir_option = option(
    "--out-dir", type=_Path(path_type=Path, file_okay=False), metavar="DIR", help="Write the outputs here."
)
json_option = option("--json", is_flag=True, help="Print one JSON record for each model, one to a line.")
jobs_option = option(
    "--jobs", type=click.IntRange(1, 256), metavar="N", help="How many at once. Default: one per core."
)
timeout_option = option(
    "--timeout", type=float, callback=_positive, metavar="SECONDS", help="Give up on a model after this long."
)
scheduler_option = option("--scheduler", metavar="ADDRESS", help="Solve on the Dask cluster with this scheduler.")


@click.group(
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog='Start with "sheettruss new roof.xlsx", and then "sheettruss solve roof.xlsx".',
)
@click.version_option(__version__, message="sheettruss %(version)s")
def app() -> None:
    """Solve trusses from Excel workbooks by the direct stiffness method."""


@app.command()
@argument("file", type=FILE, callback=_workbook)
@option("--space", is_flag=True, help="With Z columns, for a model in space.")
@option("--frame", "is_frame", is_flag=True, help="With rigid joints, moments and loads along members.")
@option("--units", type=click.Choice(["si", "us"], False), default="si", help="m, kN and GPa; or ft, kip and ksi.")
@option("--blank", is_flag=True, help="Without the example.")
@option("--shape", type=click.Choice(list(SHAPES), False), help="Fill in a standard shape.")
@option("--span", type=float, callback=_positive, help="Of the shape, in m or ft. Default: 24; for a portal, 8.")
@option("--height", type=float, callback=_positive, help="Of the shape. Default: span / 8; for a portal, 4.")
@option("--panels", type=click.IntRange(1, 100_000), metavar="N", help="Of the shape. Default: 8; for a portal, 1.")
@option("--from", "drawing", type=FILE, metavar="DRAWING.dxf", help="Fill in Nodes and Members from its lines.")
@option("--layer", "layers", multiple=True, metavar="NAME", help="Take only this layer of it. May be repeated.")
@option("--drawing-unit", type=click.Choice(["mm", "cm", "m", "in", "ft"], False), help="Instead of the one it states.")
def new(
    file: Path,
    space: bool,
    is_frame: bool,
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
    is_us, is_portal, is_frame = units == "us", shape == "portal", is_frame or shape == "portal"
    span, panels = span or (8.0 if is_portal else 24.0), panels or (1 if is_portal else 8)
    try:
        if shape:
            frame = SHAPES[shape](span, height or (4.0 if is_portal else span / 8), panels)
        else:
            frame = (example_frame if is_frame else example)(space, is_us)
    except ValueError as error:
        raise BadParameter(str(error), param_hint="--panels") from None
    if os.path.lexists(file):
        raise ClickException(printable(f"{file} already exists, and was left as it is. Choose another name."))
    from sheettruss.writing.template.workbook import Template, template_workbook

    if drawing:
        from sheettruss.reading.cad.sketch import read_sketch

        try:
            sketch = read_sketch(drawing, layers, drawing_unit, is_us, space)
        except ModelError as error:
            raise ClickException(printable(f"{drawing}: {error}")) from None
        for remark in sketch.remarks:
            is_warning = remark.severity == "Warning"
            terminal.say(f"{'Warning: ' * is_warning}{remark}", "yellow" if is_warning else None)
        axes, content, to_do = sketch.axes, sketch.content(), "Add the members' properties, the supports and the loads"
    else:
        axes, content, to_do = "xyz" if space else frame.axes, {} if blank else frame.content(is_us), "Fill it in"
        if is_frame and not frame.is_rigid:
            content = with_rigid_joints(content, is_us)
    settings, parts = {"Joints": "Rigid"} if is_frame else {}, ("frame",) * is_frame
    _write(file, template_workbook(Template(axes, "us" if is_us else "si", content, settings, parts=parts)))
    terminal.say(f'Wrote {file}. {to_do}, save it, and run:  sheettruss solve "{file}"')


@app.command()
@paths_argument
@option("-o", "--output", type=FILE, callback=_workbook, help="The results workbook, for one model.")
@out_dir_option
@option("--steps/--no-steps", default=None, help="The worked solution. Default: for small models.")
@option("--matrix", type=FILE, callback=_file, help="Also write K in Matrix Market format.")
@option("--plot", type=FILE, callback=_picture, help="Also write a view that turns (.html), or a .png, .svg or .pdf.")
@option("--summary", type=FILE, callback=_workbook, help="Also write a workbook with a row for each model.")
@json_option
@jobs_option
@timeout_option
@scheduler_option
def solve(
    paths: tuple[str, ...],
    output: Path | None,
    out_dir: Path | None,
    steps: bool | None,
    matrix: Path | None,
    plot: Path | None,
    summary: Path | None,
    json: bool,
    jobs: int | None,
    timeout: float | None,
    scheduler: str | None,
) -> None:
    """Solve models, and write the results or the errors beside each.

    A PATH is a workbook, a pattern, a folder of workbooks, or a folder of CSV files that make one model.
    """
    inputs = patterns.find_inputs(paths)
    if output and out_dir:
        raise UsageError("Choose -o or --out-dir, not both.")
    if len(inputs) != 1 and (output or matrix or plot):
        raise UsageError(f"-o, --matrix and --plot are for one model, and there are {len(inputs)}.")
    outputs = {inputs[0]: naming.Outputs.named(output)} if output else naming.plan_outputs(inputs, out_dir)
    if clash := naming.first_clash(inputs, outputs.values(), filter(None, (matrix, plot, summary))):
        raise UsageError(printable(f"{clash} is an input or another output, so it cannot be written."))
    request = Request(steps=steps, matrix=bool(matrix), plot_format=plot.suffix.lower()[1:] if plot else "")
    reports = _run({path: Job(outputs[path], matrix, plot) for path in inputs}, request, json, jobs, timeout, scheduler)
    if summary and reports:
        from sheettruss.batch.comparison import comparison_workbook

        _write(summary, comparison_workbook(reports, summary.absolute().parent))
    sys.exit(int(any(report.status != "solved" for report in reports)))


@app.command()
@paths_argument
@json_option
@jobs_option
@timeout_option
def check(paths: tuple[str, ...], json: bool, jobs: int | None, timeout: float | None) -> None:
    """Say everything that solve would say, and write nothing."""
    work = dict.fromkeys(patterns.find_inputs(paths), Job(None))
    reports = _run(work, Request(workbook=False), json, jobs, timeout, None)
    sys.exit(int(any(report.status != "solved" for report in reports)))


@app.command()
@argument("folder", metavar="DIR", type=_Path(path_type=Path, exists=True, file_okay=False))
@out_dir_option
@option("--recursive", is_flag=True, help="Watch the folders inside it too.")
@jobs_option
@timeout_option
@scheduler_option
def watch(
    folder: Path, out_dir: Path | None, recursive: bool, jobs: int | None, timeout: float | None, scheduler: str | None
) -> None:
    """Solve every workbook that is saved in a folder, until Ctrl-C."""
    from sheettruss.batch.scanning import Folder
    from sheettruss.batch.watch import DEFAULT_TIMEOUT, Watcher

    jobs, timeout = jobs or workers.core_count(), timeout or DEFAULT_TIMEOUT
    small = _cluster(scheduler, timeout) if scheduler else workers.LocalWorkers(jobs, timeout)
    large = small if scheduler else workers.LocalWorkers(max(jobs // 2, 1), timeout)
    watched = Folder(folder.absolute(), out_dir and out_dir.absolute(), recursive)
    watcher = Watcher(watched, small, large, partial(terminal.log_report, folder=watched.root), terminal.log)
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: watcher.stop())
    with closing(small), closing(large):
        if isinstance(small, workers.LocalWorkers):
            small.warm_up()
        scope = "and the folders inside it" if recursive else "but not the folders inside it"
        terminal.log(f"sheettruss {__version__} is watching {folder}, {scope}. Ctrl-C stops it.")
        watcher.run()
    terminal.log("Stopped.")


def _run(
    work: Mapping[Path, Job],
    request: Request,
    json: bool,
    jobs: int | None,
    timeout: float | None,
    scheduler: str | None,
) -> list[Report]:
    """The reports, in the order of the inputs."""
    pool: workers.Workers = workers.InProcess()
    if scheduler:
        pool = _cluster(scheduler, timeout)
    elif len(work) > 1 or timeout:
        pool = workers.LocalWorkers(min(jobs or workers.core_count(), len(work)), timeout)
    reports = {}
    with closing(pool):
        for report in terminal.with_progress(run_all(work, request, pool), len(work)):
            reports[report.input] = report
            if json:
                terminal.show_json(report)
            else:
                terminal.show(report, in_full=len(work) == 1)
    if len(work) != 1 and not json:
        terminal.show_count(list(reports.values()))
    return [reports[path] for path in work]


def _cluster(address: str, timeout: float | None) -> workers.Workers:
    _require_extra("distributed", "cluster", "--scheduler")
    from sheettruss.batch.cluster import Cluster

    try:
        return Cluster(address, timeout)
    except (OSError, ValueError):
        raise ClickException(f'No Dask scheduler answers at {address!r}. Start one with "dask scheduler".') from None


def _require_extra(module: str, extra: str, flag: str) -> None:
    if not find_spec(module):
        raise UsageError(f'{flag} needs sheettruss[{extra}]. In the sheettruss folder, run: pip install ".[{extra}]"')


def _write(path: Path, data: bytes) -> None:
    try:
        files.replace_ours(path, data)
    except OSError as error:
        raise ClickException(str(files.cannot_write(path, error))) from None


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    startup.tune_process()
    atexit.register(gc.freeze)  # spares a last collection of all that was imported
    app(prog_name="sheettruss", windows_expand_args=False)
