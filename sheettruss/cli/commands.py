"""The command line: arguments in, terminal out. Nothing numerical is imported until a command needs it."""

import atexit
import gc
import io
import signal
import sys
from collections.abc import Mapping
from contextlib import closing
from functools import partial
from pathlib import Path

import click
from click import ClickException, UsageError, argument, option

from sheettruss.batch import naming, patterns, startup, workers
from sheettruss.batch.outcome import Report, Request
from sheettruss.batch.run import Job, run_all
from sheettruss.cli import terminal
from sheettruss.cli.new import new
from sheettruss.cli.parameters import (
    FILE,
    HomePath,
    file_name,
    picture_name,
    positive,
    require_extra,
    workbook_name,
    write_output,
)
from sheettruss.cli.sections import sections
from sheettruss.model.problems import printable
from sheettruss.version import __version__

paths_argument = argument("paths", metavar="PATH...", nargs=-1, required=True)
out_dir_option = option(
    "--out-dir", type=HomePath(path_type=Path, file_okay=False), metavar="DIR", help="Write the outputs here."
)
json_option = option("--json", is_flag=True, help="Print one JSON record for each model, one to a line.")
jobs_option = option(
    "--jobs", type=click.IntRange(1, 256), metavar="N", help="How many at once. Default: one per core."
)
timeout_option = option(
    "--timeout", type=float, callback=positive, metavar="SECONDS", help="Give up on a model after this long."
)
scheduler_option = option("--scheduler", metavar="ADDRESS", help="Solve on the Dask cluster with this scheduler.")


@click.group(
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog='Start with "sheettruss new roof.xlsx", and then "sheettruss solve roof.xlsx".',
)
@click.version_option(__version__, message="sheettruss %(version)s")
def app() -> None:
    """Solve trusses from Excel workbooks by the direct stiffness method."""


app.add_command(new)
app.add_command(sections)


@app.command()
@paths_argument
@option("-o", "--output", type=FILE, callback=workbook_name, help="The results workbook, for one model.")
@out_dir_option
@option("--steps/--no-steps", default=None, help="The worked solution. Default: for small models.")
@option("--matrix", type=FILE, callback=file_name, help="Also write K in Matrix Market format.")
@option(
    "--plot", type=FILE, callback=picture_name, help="Also write a view that turns (.html), or a .png, .svg or .pdf."
)
@option("--summary", type=FILE, callback=workbook_name, help="Also write a workbook with a row for each model.")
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

        write_output(summary, comparison_workbook(reports, summary.absolute().parent))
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
@argument("folder", metavar="DIR", type=HomePath(path_type=Path, exists=True, file_okay=False))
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
    else:
        startup.tune_for_one_file()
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
    require_extra("distributed", "cluster", "--scheduler")
    from sheettruss.batch.cluster import Cluster

    try:
        return Cluster(address, timeout)
    except (OSError, ValueError):
        raise ClickException(f'No Dask scheduler answers at {address!r}. Start one with "dask scheduler".') from None


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    startup.tune_process()
    atexit.register(gc.freeze)  # spares a last collection of all that was imported
    app(prog_name="sheettruss", windows_expand_args=False)
