"""The command line: arguments in, terminal out. Nothing numerical is imported until a command needs it."""

import io
import math
import os
import signal
import sys
from collections.abc import Mapping
from contextlib import closing
from enum import StrEnum
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated, NoReturn

import typer
from typer import Argument, BadParameter, Option

from sheettruss import terminal
from sheettruss.batch import files, naming, workers
from sheettruss.batch.outcome import Report, Request
from sheettruss.batch.run import Job, run_all
from sheettruss.problems import Problem, printable
from sheettruss.shapes import SHAPES, example
from sheettruss.version import __version__

app = typer.Typer(
    help="Solve trusses from Excel workbooks by the direct stiffness method.",
    epilog="Start with:  sheettruss new roof.xlsx  and then:  sheettruss solve roof.xlsx",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


class System(StrEnum):
    si = "si"
    us = "us"


Shape = StrEnum("Shape", list(SHAPES))  # type: ignore[misc]


def _positive(value: float | None) -> float | None:
    if value is not None and not (math.isfinite(value) and value > 0):
        raise BadParameter("must be greater than zero")
    return value


Paths = Annotated[
    list[str],
    Argument(metavar="PATH...", help="Workbooks, patterns, folders of workbooks, or folders of CSV files."),
]
OutDir = Annotated[
    Path | None, Option(metavar="DIR", file_okay=False, help="Write the outputs here, not beside the inputs.")
]
Jobs = Annotated[
    int | None,
    Option(min=1, max=256, metavar="N", help="How many to solve at once. Default: one for each core."),
]
Timeout = Annotated[
    float | None, Option(metavar="SECONDS", callback=_positive, help="Give up on a model after this long.")
]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Solve on the Dask cluster that has this scheduler.")]
Json = Annotated[bool, Option("--json", help="Print one JSON record for each model, one to a line.")]


def _show_version(wanted: bool) -> None:
    if wanted:
        terminal.say(f"sheettruss {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    workers.use_one_blas_thread()


@app.command()
def new(
    file: Annotated[Path, Argument(metavar="FILE", help="The workbook to write, such as roof.xlsx.")],
    space: Annotated[bool, Option("--space", help="With Z columns, for a space truss.")] = False,
    units: Annotated[System, Option(case_sensitive=False, help="m, kN and GPa; or ft, kip and ksi.")] = System.si,
    blank: Annotated[bool, Option("--blank", help="Without the example.")] = False,
    shape: Annotated[Shape | None, Option(case_sensitive=False, help="Fill in a standard truss.")] = None,
    span: Annotated[float | None, Option(callback=_positive, help="Of the shape, in m or ft. Default: 24.")] = None,
    height: Annotated[float | None, Option(callback=_positive, help="Of the shape. Default: span / 8.")] = None,
    panels: Annotated[int | None, Option(min=1, max=100_000, help="Of the shape. Default: 8.")] = None,
) -> None:
    """Write a template to fill in."""
    if shape and blank:
        raise BadParameter("choose --shape or --blank, not both")
    if not shape and (span or height or panels):
        raise BadParameter("--span, --height and --panels need a --shape")
    file = _workbook_path(file if file.suffix else Path(f"{file}.xlsx"), "FILE")
    is_us, span = units is System.us, span or 24.0
    try:
        frame = SHAPES[shape](span, height or span / 8, panels or 8) if shape else example(space, is_us)
    except ValueError as error:
        raise BadParameter(str(error), param_hint="--panels") from None
    if os.path.lexists(file):
        _fail(Problem("Error", "", "", f"{file} already exists, and was left as it is.", "Choose another name."))
    from sheettruss.writing.template import Template, template_workbook

    template = Template("xyz" if space else frame.axes, "us" if is_us else "si", {} if blank else frame.content(is_us))
    _write(file, template_workbook(template))
    terminal.say(f'Wrote {file}. Fill it in, save it, and run:  sheettruss solve "{file}"')


@app.command()
def solve(
    paths: Paths,
    output: Annotated[
        Path | None, Option("-o", "--output", metavar="FILE", help="The results workbook, for one model.")
    ] = None,
    out_dir: OutDir = None,
    steps: Annotated[
        bool | None, Option("--steps/--no-steps", help="The worked solution. Default: for small models.")
    ] = None,
    matrix: Annotated[Path | None, Option(metavar="FILE", help="Also write K in Matrix Market format.")] = None,
    plot: Annotated[Path | None, Option(metavar="FILE", help="Also write the drawings as .png, .svg or .pdf.")] = None,
    summary: Annotated[
        Path | None, Option(metavar="FILE", help="Also write a workbook with a row for each model.")
    ] = None,
    json: Json = False,
    jobs: Jobs = None,
    timeout: Timeout = None,
    scheduler: Scheduler = None,
) -> None:
    """Solve models, and write the results or the errors beside each."""
    inputs = naming.find_inputs(paths)
    if output and out_dir:
        raise BadParameter("choose -o or --out-dir, not both")
    if len(inputs) != 1 and (output or matrix or plot):
        raise BadParameter(f"-o, --matrix and --plot are for one model, and there are {len(inputs)}")
    outputs = (
        {inputs[0]: naming.Outputs.named(_workbook_path(output, "-o"))}
        if output
        else naming.plan_outputs(inputs, out_dir)
    )
    extras = [path for path in (matrix, plot, summary and _workbook_path(summary, "--summary")) if path]
    if clash := naming.first_clash(inputs, outputs.values(), extras):
        raise BadParameter(printable(f"{clash} is an input or another output, so it cannot be written"))
    request = Request(steps=steps, matrix=bool(matrix), plot_format=_plot_format(plot) if plot else "")
    work = {path: Job(outputs[path], matrix, plot) for path in inputs}
    reports = _run(work, request, json, jobs, timeout, scheduler)
    if summary and reports:
        from sheettruss.batch.comparison import comparison_workbook

        _write(summary, comparison_workbook(reports, summary.absolute().parent))
    raise typer.Exit(any(report.status != "solved" for report in reports))


@app.command()
def check(paths: Paths, json: Json = False, jobs: Jobs = None, timeout: Timeout = None) -> None:
    """Say everything that solve would say, and write nothing."""
    reports = _run(
        dict.fromkeys(naming.find_inputs(paths), Job(None)),
        Request(workbook=False),
        json,
        jobs,
        timeout,
        None,
    )
    raise typer.Exit(any(report.status != "solved" for report in reports))


@app.command()
def watch(
    folder: Annotated[Path, Argument(metavar="DIR", exists=True, file_okay=False, help="The folder to watch.")],
    out_dir: OutDir = None,
    recursive: Annotated[bool, Option("--recursive", help="Watch the folders inside it too.")] = False,
    jobs: Jobs = None,
    timeout: Timeout = 900,
    scheduler: Scheduler = None,
) -> None:
    """Solve every workbook that is saved in a folder, until Ctrl-C."""
    from sheettruss.batch.scanning import Folder
    from sheettruss.batch.watch import Watcher

    jobs = jobs or workers.core_count()
    small = _cluster(scheduler, timeout) if scheduler else workers.LocalWorkers(jobs, timeout)
    large = small if scheduler else workers.LocalWorkers(max(jobs // 2, 1), timeout)
    watcher = Watcher(Folder(folder.absolute(), out_dir, recursive), small, large, terminal.log_report, terminal.log)
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda *_: setattr(watcher, "is_stopping", True))
    with closing(small), closing(large):
        if isinstance(small, workers.LocalWorkers):
            small.warm_up()
        terminal.log(f"sheettruss {__version__} is watching {folder}. Ctrl-C stops it.")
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
        _fail(
            Problem(
                "Error",
                "",
                "",
                f"No Dask scheduler answers at {address}.",
                'Start one with "dask scheduler".',
            )
        )


def _plot_format(path: Path) -> str:
    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise BadParameter("must end in .png, .svg or .pdf", param_hint="--plot")
    _require_extra("matplotlib", "plot", "--plot")
    return path.suffix.lower()[1:]


def _require_extra(module: str, extra: str, option: str) -> None:
    if not find_spec(module):
        fix = f'in the sheettruss folder, run: pip install ".[{extra}]"'
        raise BadParameter(f"needs the extra sheettruss[{extra}]; {fix}", param_hint=option)


def _workbook_path(path: Path, option: str) -> Path:
    if path.suffix.lower() != ".xlsx":
        raise BadParameter("must end in .xlsx", param_hint=option)
    return path


def _write(path: Path, data: bytes) -> None:
    try:
        files.replace_ours(path, data)
    except OSError as error:
        _fail(files.cannot_write(path, error))


def _fail(problem: Problem) -> NoReturn:
    terminal.say(f"Error: {problem}", "red", to_stderr=True)
    raise typer.Exit(1)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    app(prog_name="sheettruss")
