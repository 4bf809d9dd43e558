"""Finds the outside programs that tests use."""

import os
import shutil
from pathlib import Path

import pytest


def unavailable(reason):
    """Skip the test, or fail it where everything should be installed, as in CI."""
    if os.environ.get("NWRWEB_REQUIRE_PROGRAMS"):
        pytest.fail(reason)
    pytest.skip(reason)


def require(program, package):
    """The path of a program. `package` is the Debian package that has it."""
    folders = [
        *sorted(map(str, Path("/usr/lib/postgresql").glob("*/bin")), reverse=True),
        os.environ.get("PATH", ""),
        "/usr/sbin",
    ]
    found = shutil.which(program, path=os.pathsep.join(folders))
    return found or unavailable(f"{program} is missing: apt-get install {package}")
