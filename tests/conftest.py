import compileall
import os
import shutil
import subprocess
from contextlib import closing
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.browser import Browser

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=25, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", deadline=None, max_examples=2000, suppress_health_check=list(HealthCheck))
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))

ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"""


def pytest_configure():
    """Many tests start the command, and where Python keeps no bytecode each would compile the package again."""
    compileall.compile_dir(Path(__file__).parent.parent / "sheettruss", quiet=1)
    # Two workers each with a thread for every core only get in each other's way.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    program = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if not program or os.name != "posix":
        (pytest.fail if os.environ.get("SHEETTRUSS_REQUIRE_CHROMIUM") else pytest.skip)("There is no Chromium to drive")
    with closing(Browser(program, tmp_path_factory.mktemp("chromium"))) as browser:
        yield browser


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    """A function that has LibreOffice open files, recalculate them from nothing, and save them in a format."""
    usual = [
        "soffice",
        "C:/Program Files/LibreOffice/program/soffice.exe",
        "/Applications/LibreOffice.app/Contents/MacOS/soffice",
    ]
    program = next(filter(None, map(shutil.which, usual)), None)
    if not program:
        (pytest.fail if os.environ.get("SHEETTRUSS_REQUIRE_LIBREOFFICE") else pytest.skip)(
            "LibreOffice is not installed"
        )
    profile = tmp_path_factory.mktemp("libreoffice")
    (profile / "user").mkdir()
    (profile / "user" / "registrymodifications.xcu").write_text(ALWAYS_RECALCULATE)

    def resave(paths, kind="xlsx"):
        folder = tmp_path_factory.mktemp("resaved")
        options = [f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", kind, "--outdir", folder]
        subprocess.run([program, *options, *paths], check=True, capture_output=True, timeout=600)
        return [folder / f"{Path(path).stem}.{kind}" for path in paths]

    return resave
