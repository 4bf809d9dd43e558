import os
from contextlib import closing

import pytest
from django.db import OperationalError

from broadcast.configuration.new_office import set_up_office
from broadcast.feeds import inbox as inbox_module
from broadcast.feeds.inbox import Inboxes
from broadcast.feeds.inbox_file import FileVersion, InboxFile
from broadcast.models import Feed, Product
from formatter.text_files import MAX_BYTES
from tests.helpers.servers import wait_for


class Inbox:
    """Springfield's inbox, on a clock that the test moves."""

    def __init__(self, office):
        self.folder = office.folder("inbox")
        self.now = 0.0
        self.reader = Inboxes(lambda: self.now)

    def drop(self, name, text):
        path = self.folder / name
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    def after(self, seconds):
        """Sees what is there, and then lets the time pass."""
        for passing in (1, seconds):
            self.now += passing
            while self.reader.step():
                pass

    def left(self):
        return sorted(path.name for path in self.folder.iterdir())


@pytest.fixture
def inbox(office):
    made = Inbox(office)
    with closing(made.reader):
        yield made


def stored():
    return list(Product.objects.order_by("pk").values_list("awips_id", flat=True))


def banners(office):
    return list(office.banners.filter(cleared=None).values_list("code", flat=True))


def test_warning_is_taken_after_half_a_second_and_later_removed(inbox, office, storm):
    inbox.drop("TORSGF", storm["tornado"])
    inbox.after(0.4)
    assert stored() == []
    inbox.after(0)
    assert list(office.folder("test").glob("*TOR*"))
    inbox.after(5)
    assert inbox.left() == []
    assert office.products.get().source == "inbox TORSGF"
    assert office.feeds.get().heard


def test_new_file_is_noticed_between_scans(inbox, storm):
    inbox.reader.step()
    # The clock stands still, so no scan can find it. The watch starts in its own time.
    framed = storm["tornado"] + "\x03"
    wait_for(lambda: inbox.drop("a", framed) and inbox.reader.step(0.1) and stored(), "it", 20)
    assert stored() == ["TORSGF"]


def test_framed_product_is_removed_at_once(inbox, storm):
    inbox.drop("a", f"\x01\r\r\n123\r\r\n{storm['tornado']}\x03")
    inbox.reader.step()
    assert (stored(), inbox.left()) == (["TORSGF"], [])


def test_office_set_up_later_has_an_inbox(inbox, storm):
    inbox.after(1)
    tulsa = set_up_office("TSA")[0]
    (tulsa.folder("inbox") / "a").write_text(storm["tornado"])
    inbox.after(1)
    assert tulsa.products.get().awips_id == "TORSGF"


@pytest.mark.parametrize("cut", [0, 10, 30, 100, 400, -4])
def test_writer_that_pauses_airs_the_whole_warning_once(inbox, office, storm, cut):
    text, path = storm["tornado"], inbox.folder / "a"
    with path.open("w") as writer:
        print(text[:cut], end="", file=writer, flush=True)
        inbox.after(3 if cut in (0, 10) else 20)
        assert stored() == []
        writer.write(text[cut:])
    inbox.after(0.5)
    assert office.products.get().text == text
    assert banners(office) == []


def test_segment_added_after_a_pause_is_not_lost(inbox, office, storm):
    text = storm["tornado_partly_cancelled"]
    cut = text.index("$$") + 3
    path = inbox.drop("a", text[:cut])
    inbox.after(3)
    with path.open("a") as writer:
        writer.write(text[cut:])
    inbox.after(5)
    assert office.products.latest("pk").text == text
    assert inbox.left() == []


def test_warning_whose_writer_stalls_for_minutes_is_taken_again_whole(inbox, office, storm):
    text = storm["tornado"]
    with (inbox.folder / "a").open("w") as writer:
        print(text[:400], end="", file=writer, flush=True)
        inbox.after(200)
        assert "cut_short" in banners(office)
        writer.write(text[400:])
    inbox.after(5)
    assert (office.products.latest("pk").text, inbox.left()) == (text, [])


def test_warning_that_is_never_finished_airs_with_a_banner(inbox, office, storm):
    inbox.drop("a", storm["tornado"].removesuffix("$$\n"))
    inbox.after(30)
    assert office.messages.exists()
    inbox.after(300)
    assert (banners(office), inbox.left()) == (["cut_short"], [])


@pytest.mark.parametrize(
    ("data", "cause"), [(b"", "empty"), (bytes(range(256)), "binary"), (b"hello\n", "no WMO heading")]
)
def test_bad_file_is_kept_and_stops_nothing(inbox, office, storm, data, cause):
    inbox.drop("a", data)
    inbox.drop("b", storm["tornado"])
    inbox.after(5)
    refused = office.products.get(status="refused")
    assert cause in refused.reason
    assert bytes(refused.raw) == data
    assert (stored(), inbox.left()) == (["TORSGF", ""], [])


def test_oversize_files_are_moved_aside(inbox, office):
    for letter in b"xy":
        inbox.drop("big", bytes([letter]) * (MAX_BYTES + 50))
        inbox.after(5)
    assert [path.stat().st_size for path in office.folder("refused").iterdir()] == [MAX_BYTES + 50] * 2
    assert "over the limit of 1 MB" in office.banners.first().text
    assert inbox.left() == []


@pytest.mark.parametrize("name", [".a", "a.tmp", "a.PART", "a.filepart", "a~", "~$a"])
def test_temporary_name_waits_for_its_rename(inbox, storm, name):
    path = inbox.drop(name, storm["tornado"])
    inbox.after(60)
    assert stored() == []
    path.rename(inbox.folder / "a")
    inbox.after(0.5)
    assert stored() == ["TORSGF"]


@pytest.mark.parametrize("name", ["a b\n<c>", os.fsdecode(b"caf\xe9"), "é" * 127, "-rf"], ids=ascii)
def test_odd_name(inbox, office, storm, name):
    inbox.drop(name, storm["tornado"])
    inbox.after(5)
    assert office.products.get().source.isprintable()
    assert inbox.left() == []


@pytest.mark.parametrize("make", ["folder", "link", "pipe"])
def test_what_is_no_plain_file_is_left_with_a_banner(inbox, office, storm, tmp_path, make):
    path, outside = inbox.folder / "odd", tmp_path / "outside"
    outside.write_text(storm["watch"])
    {"folder": path.mkdir, "link": lambda: path.symlink_to(outside), "pipe": lambda: os.mkfifo(path)}[make]()
    inbox.drop("a", storm["tornado"])
    inbox.after(5)
    inbox.after(0)
    assert (stored(), inbox.left(), banners(office)) == (["TORSGF"], ["odd"], ["inbox_stuck"])
    assert "not a plain file" in Feed.objects.get().error
    path.rmdir() if make == "folder" else path.unlink()
    inbox.after(1)
    assert (banners(office), Feed.objects.get().error) == ([], "")


def test_warning_overtakes_routine_files_and_keeps_its_own_order(inbox, storm):
    for number in range(300):
        inbox.drop(f"a{number}", storm["outlook"])
    for age, name in enumerate(["tornado_update", "tornado"]):
        os.utime(inbox.drop(f"z{age}", storm[name]), (2e9 - age, 2e9 - age))
    inbox.reader.step()
    inbox.now += 0.5
    inbox.reader.step()
    inbox.reader.step()
    assert stored() == ["TORSGF", "SVSSGF"]


def test_file_waits_while_the_database_is_away(inbox, storm, monkeypatch):
    def away(*arguments):
        raise OperationalError

    inbox.drop("a", f"{storm['tornado']}\x03")
    with monkeypatch.context() as patch, pytest.raises(OperationalError):  # noqa: PT012
        patch.setattr(inbox_module, "receive", away)
        inbox.after(10)
    assert inbox.left() == ["a"]
    inbox.after(0.5)
    assert (stored(), inbox.left()) == (["TORSGF"], [])


def test_file_that_cannot_be_removed_is_stored_once(inbox, office, storm, monkeypatch):
    def read_only(arrival):
        raise OSError(30, "Read-only file system")

    monkeypatch.setattr(InboxFile, "remove", read_only)
    inbox.drop("a", storm["tornado"])
    inbox.after(10)
    inbox.after(10)
    assert office.products.get().repeats == 0
    assert "stored but cannot be removed: Read-only" in office.banners.get().text


def test_file_replaced_at_the_moment_of_removal_is_kept(inbox, storm):
    path = inbox.drop("a", storm["watch"])
    arrival = InboxFile("SGF", path, FileVersion.of(path.stat()), 0)
    inbox.drop("new.tmp", storm["tornado"]).rename(path)
    arrival.remove()
    inbox.after(5)
    assert (stored(), inbox.left()) == (["TORSGF"], [])


def test_deleted_inbox_comes_back(inbox, storm):
    inbox.after(1)
    inbox.folder.rmdir()
    inbox.after(1)
    inbox.drop("a", storm["tornado"].encode("utf-16"))
    inbox.after(0.5)
    assert stored() == ["TORSGF"]
