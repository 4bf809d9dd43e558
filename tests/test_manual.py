"""The manual's links, file names and example are true, and its pages explain their terms in one way."""

import re
import subprocess
import sys

import pytest

from tests.helpers.deployment import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
GLOSSARY = ROOT / "docs/glossary.md"
FOR_USERS = [page for page in PAGES if page != GLOSSARY]
# The glossary spells an abbreviation out before a colon.
LONG_FORMS = dict(re.findall(r"^\| ([A-Z-]+) \| ((?:[A-Z]\w+ ?)+):", GLOSSARY.read_text(), re.MULTILINE))
PRIVATE_WORDS = re.compile(
    r"\b(?:victims?|heirs?|twins?|farewells?|debts?|owe[ds]?|wishes|standing|stands? in)\b", re.IGNORECASE
)
ABOUT_UPGRADES = re.compile(r"office from before|set up before|earlier release|upgraded office")
PACKAGES = ("broadcast", "formatter", "nwrweb")
LEFT_OFF_THE_MAP = re.compile(r"/migrations/|/(?:__init__|apps|urls)\.py$")

each_page_for_users = pytest.mark.parametrize("page", FOR_USERS, ids=lambda page: page.name)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def prose_and_tables(page):
    """A page's sentences and its table rows, each as one line, without code, headings or link targets."""
    text = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)
    lines = re.sub(r"`[^`]*`|(?<=\])\([^)]*\)|^(?:#|    ).*", "", text, flags=re.MULTILINE).splitlines()
    prose = " ".join(line.strip() for line in lines if not line.startswith("|"))
    return prose, " ".join(line for line in lines if line.startswith("|"))


def names_on_the_map():
    """The files and patterns in "Where each job is", each joined to the folder in its heading."""
    section = (ROOT / "docs/architecture.md").read_text().partition("\n## Where each job is\n")[2]
    for part in section.split("\n### ")[1:]:
        folder = re.match(r".*`(.+/)`", part)[1]
        yield from (folder + name for name in re.findall(r"`([\w/*]+\.(?:py|js))`", part))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_and_source_path_leads_somewhere(page):
    text = page.read_text()
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        assert not anchor or anchor in anchors(linked), f"{target}#{anchor}"
    paths = re.findall(r"`((?:broadcast|formatter|nwrweb|templates|static|tests|scripts)/[\w/.]*)`", text)
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_every_file_on_the_map_exists():
    assert [name for name in names_on_the_map() if not any(ROOT.glob(name))] == []


def test_every_module_is_on_the_map():
    mapped = {path for name in names_on_the_map() for path in ROOT.glob(name)}
    modules = {path for package in PACKAGES for path in (ROOT / package).rglob("*.py")}
    unmapped = [str(path.relative_to(ROOT)) for path in sorted(modules - mapped)]
    assert [path for path in unmapped if not LEFT_OFF_THE_MAP.search(path)] == []


def test_the_glossary_spells_out_the_abbreviations():
    assert {"AWIPS", "BMH", "CAP", "CRS", "MRD", "NWWS-OI", "PIL", "SAME", "UGC", "VTEC"} <= set(LONG_FORMS)


@each_page_for_users
def test_a_term_is_spelled_out_once_at_its_first_use_in_prose(page):
    prose, _ = prose_and_tables(page)
    for term, long_form in LONG_FORMS.items():
        assert prose.count(long_form) <= 1, f"{term} is spelled out more than once"
        if first := re.search(rf"\b{term}s?\b", prose):
            assert prose[: first.start()].endswith(f"{long_form} ("), f"write {long_form} ({term}) first"


@each_page_for_users
def test_no_term_is_spelled_out_in_a_table(page):
    _, tables = prose_and_tables(page)
    assert [long_form for long_form in LONG_FORMS.values() if long_form in tables] == []


@each_page_for_users
def test_a_page_has_no_private_words(page):
    assert PRIVATE_WORDS.findall(" ".join(prose_and_tables(page))) == []


def test_what_an_upgraded_office_has_is_told_on_one_page():
    telling = [page.name for page in FOR_USERS if ABOUT_UPGRADES.search(" ".join(prose_and_tables(page)))]
    assert telling == ["deployment.md"]


def test_the_readme_shows_what_its_example_prints():
    command = [sys.executable, "-m", "nwrweb", "format", "docs/tornado-warning.txt"]
    printed = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert " ".join(printed.split()) in " ".join((ROOT / "README.md").read_text().split())
