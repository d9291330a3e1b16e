"""The view that turns: one page that holds the model, plotly.js and our script, and so needs no network."""

import json
from base64 import b64encode
from collections.abc import Iterable
from html import escape
from importlib.resources import files
from string import Template

import numpy as np
from plotly.offline import get_plotlyjs

from sheettruss.drawing.overlays import Overlay
from sheettruss.drawing.stage import Stage
from sheettruss.model.problems import printable
from sheettruss.model.results import Analysis, MechanismError
from sheettruss.model.stamp import Stamp
from sheettruss.version import __version__
from sheettruss.writing.view import content

MOST_BYTES = 60_000_000  # of the cases, and again of the modes: a browser must hold it all
_SCRIPTS = ("data.js", "traces.js", "hover.js", "turning.js", "controls.js")


def page(subject: Analysis | MechanismError) -> bytes:
    truss, stage = subject.truss, Stage(subject.truss)
    model = content.model(stage)
    if isinstance(subject, MechanismError):
        states, verdict = [_json(content.mechanism(stage, subject))], "Mechanism"
        lines = [str(problem) for problem in subject.problems if problem.severity == "Error"][:5]
    else:
        lines, verdict = list(subject.verdict_lines), str(subject.verdict)
        states = _within_limit(content.cases(stage, subject), "cases", lines)
        states += _within_limit(content.modes(stage, subject), "modes", lines)
        if any(remark.severity == "Warning" for remark in subject.remarks):
            lines.append("There are warnings. Read them on the Summary sheet of the results.")
            verdict += " with warnings"
        model |= {"checks": content.checks(subject), "firstState": int(truss.design_cases[0])}
    filled = Template(_asset("page.html")).substitute(
        stamp=Stamp("view", truss.source.sha256).tags(),
        title=_text(truss.settings.title or truss.source.name),
        source=_text(f"{truss.source.name} · sheettruss {__version__}"),
        verdict=_text(verdict),
        lines="".join(f"<p>{_text(line)}</p>" for line in lines),
        style=_asset("page.css"),
        model=_json(model),
        states=f"[{','.join(states)}]",
        library=get_plotlyjs(),
        script="\n".join(map(_asset, _SCRIPTS)),
    )
    return filled.encode()


def _within_limit(states: Iterable[content.Content], noun: str, lines: list[str]) -> list[str]:
    kept: list[str] = []
    for state in states:
        if sum(map(len, kept)) > MOST_BYTES:
            lines.append(f"This page has room for only the first {len(kept)} of the {noun}. The results have all.")
            break
        kept.append(_json(state))
    return kept


def _json(value: object) -> str:
    """With no "<", nothing in it can end the element that holds it."""
    return json.dumps(value, default=_packed, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def _packed(value: object) -> object:
    if isinstance(value, Overlay):
        return vars(value)
    # Single precision holds every index, since a model has under 2²⁴ nodes.
    with np.errstate(over="ignore"):
        return {"float32": b64encode(np.asarray(value, dtype="<f4").tobytes()).decode()}


def _text(text: str) -> str:
    return escape(printable(text))


def _asset(name: str) -> str:
    return (files("sheettruss.writing.view") / "assets" / name).read_text(encoding="utf-8")
