"""The manual's links, file names and example are those of the product."""

import re
import subprocess
import sys
from importlib import import_module

import pytest

from tests.deployment import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_and_source_path_leads_somewhere(page):
    text = page.read_text()
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        assert not anchor or anchor in anchors(linked), f"{target}#{anchor}"
    paths = re.findall(r"`((?:broadcast|formatter|nwrweb|templates|static|tests|scripts)/[\w/.]*)`", text)
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_the_readme_shows_what_its_example_prints():
    command = [sys.executable, "-m", "nwrweb", "format", "docs/tornado-warning.txt"]
    printed = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert " ".join(printed.split()) in " ".join((ROOT / "README.md").read_text().split())


@pytest.mark.parametrize(
    ("package", "old", "new"),
    [
        ("formatter.planning", "Standing", "MessageState"),
        ("formatter.wording", "Brief", "WordingRequest"),
        ("broadcast.models", "Trouble", "BannerType"),
    ],
)
def test_a_renamed_public_class_keeps_its_old_name(package, old, new):
    module = import_module(package)
    assert getattr(module, old) is getattr(module, new)
    assert {old, new} <= set(module.__all__)
