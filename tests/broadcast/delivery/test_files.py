import errno
import os
import stat

import pytest

from broadcast.atomic_files import remove_leftovers
from broadcast.delivery.files import staging_folder, write_new


@pytest.fixture
def ready(tmp_path):
    folder = tmp_path / "ready"
    folder.mkdir()
    staging_folder(folder).mkdir()
    return folder


def failing(code):
    def fail(*arguments):
        raise OSError(code, os.strerror(code))

    return fail


def contents(folder):
    return {path.name: path.read_text() for path in folder.parent.rglob("*") if path.is_file()}


@pytest.mark.parametrize("has_hard_links", [True, False])
def test_uncollected_file_is_never_overwritten(ready, monkeypatch, has_hard_links):
    if not has_hard_links:
        monkeypatch.setattr(os, "link", failing(errno.EPERM))
    for content in ("first", "second"):
        path = write_new(ready, iter("ab"), content)
    assert contents(ready) == {"a": "first", "b": "second"}
    assert stat.S_IMODE(path.stat().st_mode) == 0o644


def test_failed_write_leaves_nothing(ready, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC))
    with pytest.raises(OSError, match="No space"):
        write_new(ready, "a", "text")
    assert contents(ready) == {}


def test_folder_that_is_a_mount_of_its_own_keeps_the_best_name(ready, monkeypatch):
    def within_one_folder(move):
        return lambda a, b: (move if a.parent == b.parent else failing(errno.EXDEV))(a, b)

    for name in ("link", "rename"):
        monkeypatch.setattr(os, name, within_one_folder(getattr(os, name)))
    write_new(ready, iter("ab"), "text")
    assert contents(ready) == {"a": "text"}


def test_share_that_cannot_sync_a_folder(ready, monkeypatch):
    def sync(descriptor):
        if stat.S_ISDIR(os.fstat(descriptor).st_mode):
            failing(errno.EINVAL)()

    monkeypatch.setattr(os, "fsync", sync)
    assert write_new(ready, "a", "text").read_text() == "text"


def test_only_our_old_leftovers_are_removed(ready):
    for name in (".nwrweb-old.part", ".theirs.part", ".nwrweb-new.part"):
        (ready / name).touch()
        os.utime(ready / name, None if "new" in name else (0, 0))
    remove_leftovers(ready)
    assert set(contents(ready)) == {".theirs.part", ".nwrweb-new.part"}
