"""The Python interface."""

import os
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path

import pandas as pd
from scipy.sparse import csr_array

from sheettruss.analysis import design_tables, stability_tables, tables
from sheettruss.analysis.moving import tables as moving_tables
from sheettruss.batch.files import write_whole
from sheettruss.design import solving
from sheettruss.model.problems import Findings, Problem
from sheettruss.model.provenance import Source
from sheettruss.model.results import Analysis
from sheettruss.model.truss import Truss
from sheettruss.reading.build import build, read_truss
from sheettruss.reading.files import frames, inputs
from sheettruss.writing.results.workbook import results_workbook


class Model:
    """A truss that has been read. Made by `read` or `from_frames`, to be given to `solve`."""

    def __init__(self, truss: Truss, path: Path | None = None) -> None:
        self._truss, self._path = truss, path

    def __repr__(self) -> str:
        truss = self._truss
        return f"<Model: {len(truss.nodes.ids)} nodes, {len(truss.members.ids)} members, cases {truss.case_names}>"


class Results:
    """What `solve` found. Each DataFrame has the columns, units and rows of the sheet of the same name."""

    def __init__(self, analysis: Analysis, path: Path | None) -> None:
        self._analysis, self._path = analysis, path

    @cached_property
    def displacements(self) -> pd.DataFrame:
        return _frame(tables.displacements(self._analysis))

    @cached_property
    def stresses(self) -> pd.DataFrame:
        return _frame(tables.stresses(self._analysis))

    @cached_property
    def reactions(self) -> pd.DataFrame:
        return _frame(tables.reactions(self._analysis))

    @cached_property
    def member_forces(self) -> pd.DataFrame:
        return _frame(tables.member_forces(self._analysis))

    @cached_property
    def buckling(self) -> pd.DataFrame:
        return _frame(stability_tables.buckling(self._analysis))

    @cached_property
    def modes(self) -> pd.DataFrame:
        return _frame(stability_tables.modes(self._analysis))

    @cached_property
    def checks(self) -> pd.DataFrame:
        return _frame(design_tables.checks(self._analysis))

    @cached_property
    def sizing(self) -> pd.DataFrame:
        return _frame(design_tables.sizing(self._analysis))

    @cached_property
    def influence_lines(self) -> pd.DataFrame:
        return _frame(moving_tables.influence_lines(self._analysis))

    @cached_property
    def envelope(self) -> pd.DataFrame:
        return _frame(tables.envelope(self._analysis))

    @cached_property
    def stiffness(self) -> csr_array:
        """K of all members in global axes, before any support, in the order of Nodes."""
        return self._analysis.response.stiffness.copy()

    @property
    def verdict(self) -> str:
        """Of the member and deflection checks: "Pass", "Fail", "Incomplete" or "Unchecked"."""
        return self._analysis.verdict

    @property
    def warnings(self) -> list[Problem]:
        return [remark for remark in self._analysis.remarks if remark.severity == "Warning"]


def read(path: str | os.PathLike[str]) -> Model:
    """Reads a workbook, a CSV file or a folder of them. Raises ModelError, or OSError if it cannot be opened."""
    return Model(read_truss(inputs.load(Path(path))), Path(path).resolve())


def from_frames(
    nodes: pd.DataFrame,
    members: pd.DataFrame,
    supports: pd.DataFrame | None = None,
    loads: pd.DataFrame | None = None,
    *,
    member_loads: pd.DataFrame | None = None,
    materials: pd.DataFrame | None = None,
    sections: pd.DataFrame | None = None,
    combinations: pd.DataFrame | None = None,
    groups: pd.DataFrame | None = None,
    moving_loads: pd.DataFrame | None = None,
    vehicles: pd.DataFrame | None = None,
    settings: pd.DataFrame | Mapping[str, object] | None = None,
) -> Model:
    """Reads DataFrames as if each were the sheet of that name, with its header in row 1. Raises ModelError."""
    sheets = {
        "Nodes": nodes,
        "Members": members,
        "Supports": supports,
        "Loads": loads,
        "Member Loads": member_loads,
        "Materials": materials,
        "Sections": sections,
        "Combinations": combinations,
        "Groups": groups,
        "Moving Loads": moving_loads,
        "Vehicles": vehicles,
        "Settings": settings,
    }
    worksheets = [frames.worksheet(name, table) for name, table in sheets.items() if table is not None]
    return Model(build(worksheets, Source(), Findings()))


def solve(model: Model) -> Results:
    """Raises ModelError for a mechanism, or for an answer that fails its own check."""
    return Results(solving.solve(model._truss), model._path)


def write(results: Results, path: str | os.PathLike[str], *, steps: bool | None = None) -> None:
    """Writes the results workbook, whole or not at all, over any file but the model's own.

    `steps` adds or leaves out the worked solution. Raises OSError if the file cannot be written.
    """
    target = Path(path)
    if results._path and results._path.exists() and target.exists() and target.samefile(results._path):
        raise FileExistsError(f"{target} is the input, which is never changed")
    write_whole(target, results_workbook(results._analysis, steps)[0])


def _frame(columns: list[tables.Column]) -> pd.DataFrame:
    return pd.DataFrame({column.heading: column.values for column in columns}).infer_objects()
