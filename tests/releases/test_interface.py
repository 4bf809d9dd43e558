"""Whatever a release made public still works. scripts/record_release.py writes each interface.json."""

import inspect
import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers.deployment import ROOT

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))


@pytest.fixture(scope="module")
def present(tmp_path_factory):
    out = tmp_path_factory.mktemp("interface")
    subprocess.run(
        [sys.executable, ROOT / "scripts/record_release.py", ROOT, out, "--interface-only"], check=True
    )
    return json.loads((out / "interface.json").read_text())


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def released(request):
    return json.loads((request.param / "interface.json").read_text())


def broken_call(old, new):
    """Say which call that suited the old signature fails with the new one, or means something else."""
    if not old.startswith("("):
        return old and old != new and "its value has changed"
    if not new.startswith("("):
        return "it cannot be called"
    old, new = (inspect.signature(eval(f"lambda {each[1:-1]}: None")) for each in (old, new))
    old_places, new_places = (
        [name for name, each in signature.parameters.items() if each.kind <= each.POSITIONAL_OR_KEYWORD]
        for signature in (old, new)
    )
    if moved := [
        name for name in old_places if name in new_places and new_places.index(name) != old_places.index(name)
    ]:
        return f"{moved[0]} has another place"
    named = {
        name: each
        for name, each in old.parameters.items()
        if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)
    }
    required = [name for name, each in named.items() if each.default is each.empty]
    try:
        new.bind(**dict.fromkeys(named))
        new.bind(**dict.fromkeys(required))
        new.bind(*old_places, **dict.fromkeys(named.keys() - old_places))
    except TypeError as error:
        return str(error)


def test_python_names_take_the_same_calls(released, present):
    now = present["python"]
    faults = {
        name: broken_call(old, now[name]) if name in now else "it is gone"
        for name, old in released["python"].items()
    }
    broken = [f"{name}: {fault}" for name, fault in faults.items() if fault]
    assert not broken, "\n".join(broken)


@pytest.mark.parametrize("kind", ["routes", "tasks", "tables"])
def test_no_name_is_gone(released, present, kind):
    assert released[kind]
    assert set(released[kind]) - set(present[kind]) == set()


@pytest.mark.parametrize("kind", ["commands", "json"])
def test_no_flag_or_key_is_gone(released, present, kind):
    before, now = (
        {(name, word) for name, words in interface[kind].items() for word in ("", *words.split())}
        for interface in (released, present)
    )
    assert before
    assert before - now == set()


@pytest.mark.parametrize(
    ("new", "breaks"),
    [
        ("(product, brief, style=..., more=...)", False),
        ("(product, request=..., style=..., *, brief=...)", False),
        ("(product, request, style=...)", True),
        ("(brief, product, style=...)", True),
        ("(product, brief, more=..., style=...)", True),
        ("(product, brief, style)", True),
        ("(product, brief, *, style=...)", True),
        ("(product, brief, style=..., *, more)", True),
        ("(product, brief)", True),
        ("", True),
    ],
)
def test_which_changes_of_a_signature_break_a_call(new, breaks):
    assert bool(broken_call("(product, brief, style=...)", new)) is breaks
