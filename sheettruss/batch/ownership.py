"""Whose answer a name holds. Each output records where its input lies, so no input's answer replaces another's."""

import os
import platform
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from sheettruss.batch.naming import Outputs, family_of, stem_of
from sheettruss.model.problems import printable
from sheettruss.model.stamp import Stamp, stamp_of


def origin_of(source: Path, folder: Path) -> str:
    """The way from the outputs' folder to the input, which stays true when both are moved or shared."""
    path = Path(os.path.realpath(source.parent), source.name) if source.name not in ("", "..") else source.resolve()
    try:
        origin = Path(os.path.relpath(path, os.path.realpath(folder))).as_posix()
    except ValueError:  # on another drive
        origin = f"{platform.node()}|{path.as_posix()}"
    return printable(origin)[-255:].strip()  # as a property can hold it


def own_outputs(planned: Outputs, source: Path, sha256: str) -> Outputs:
    """Those that this input has already, or else the first that are nobody's."""
    if planned.is_named_by_user:
        return planned
    folder, stem = planned.results.parent, planned.plain_stem
    origin = origin_of(source, folder)
    for namesake in dict.fromkeys((stem, planned.stem, *planned.namesakes)):
        outputs = Outputs.beside(folder, namesake)
        if (stamp := _stamp(outputs)) and _is_of(stamp, origin, sha256, folder):
            return outputs if namesake.startswith(stem) else replace(_free(planned, stem), former=outputs)
    return _free(planned, stem)


def _free(planned: Outputs, stem: str) -> Outputs:
    numbered = (Outputs.beside(planned.results.parent, f"{stem}~{number}") for number in count(2))
    outputs = planned
    while (stamp := _stamp(outputs)) and stamp.input_path:
        outputs = next(numbered)
    return outputs


def _stamp(outputs: Outputs) -> Stamp | None:
    for path in outputs.files:
        with suppress(OSError):
            if path.is_file() and (stamp := stamp_of(path)):
                # An output that was copied under another name is nobody's.
                is_copy = family_of(outputs.stem) != family_of(stem_of(stamp.input_path.rpartition("/")[2]))
                return replace(stamp, input_path="") if is_copy else stamp
    return None


def _is_of(stamp: Stamp, origin: str, sha256: str, folder: Path) -> bool:
    """Also of an input that has since changed its letter case, or been moved unchanged."""
    if stamp.input_path in (origin, ""):
        return bool(stamp.input_path)
    former, is_respelt = folder / stamp.input_path, stamp.input_path.casefold() == origin.casefold()
    if is_respelt:
        return not os.path.lexists(former) or _are_one(former, folder / origin)
    is_beside = "/" not in origin and "/" in stamp.input_path  # as when both were copied here
    return (is_beside or stamp.input_sha256 == sha256) and "|" not in stamp.input_path and not os.path.lexists(former)


def _are_one(first: Path, second: Path) -> bool:
    with suppress(OSError):
        return first.samefile(second)
    return False
