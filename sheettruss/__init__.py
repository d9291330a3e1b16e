"""Solve trusses from Excel workbooks by the direct stiffness method.

The names in `__all__` are the whole public interface; every submodule is private.
"""

from typing import TYPE_CHECKING

from sheettruss.model.problems import ModelError, Problem
from sheettruss.version import __version__

if TYPE_CHECKING:
    from sheettruss.api import Model, Results, from_frames, read, solve, write

__all__ = [
    "Model",
    "ModelError",
    "Problem",
    "Results",
    "__version__",
    "from_frames",
    "read",
    "solve",
    "write",
]


def __getattr__(name: str) -> object:
    # Imported on first use, so that `sheettruss --help` loads no numerical library.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from sheettruss import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
