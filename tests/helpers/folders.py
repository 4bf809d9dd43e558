"""Reads and breaks the folders that files go to."""

from contextlib import contextmanager

from formatter.crs import read_crs


def delivered(office, folder=None):
    """The messages in a folder, in the order of their release. No other file may be there."""
    folder = folder or office.folder("ready")
    names = office.messages.exclude(file_name="").order_by("sequence").values_list("file_name", flat=True)
    present = [name for name in names if (folder / name).exists()]
    assert sorted(path.name for path in folder.iterdir()) == sorted(present)
    return [read_crs((folder / name).read_text())[0] for name in present]


@contextmanager
def unwritable(folder):
    """Even to root."""
    aside = folder.rename(folder.with_name("aside"))
    folder.touch()
    yield
    folder.unlink()
    aside.rename(folder)


def standing_banners(office):
    return {banner.code: banner for banner in office.banners.filter(cleared=None)}


def collect(folder):
    for path in folder.iterdir():
        path.unlink()
