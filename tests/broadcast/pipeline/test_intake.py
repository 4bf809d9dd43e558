import pytest

from broadcast.configuration.new_office import set_up_office
from broadcast.models import Priority, Product
from broadcast.pipeline.intake import receive
from broadcast.pipeline.practice_mode import set_mode
from formatter.text_files import MAX_BYTES


def as_noaaport(text):
    return b"\x01\r\r\n123 \r\r\n" + text.replace("\n", "\r\r\n").encode() + b"\r\r\n\x03"


def test_a_warning_gives_a_file_for_each_transmitter_that_serves_it(office, storm):
    product = storm.send(office, "tornado")
    assert (product.status, product.priority) == (Product.Status.DONE, Priority.URGENT)
    assert sorted(path.name[:9] for path in office.folder("test").iterdir()) == ["STLTORBRA", "STLTORSGF"]
    assert not list(office.folder("ready").iterdir())


def test_a_duplicate_is_dropped_whichever_way_it_came(office, storm):
    first = storm.send(office, "tornado")
    [receipt] = receive(as_noaaport(storm["tornado"]), "another feed")
    assert (receipt.stored, receipt.duplicate_in) == ((), ("SGF",))
    first.refresh_from_db()
    assert first.repeats == 1
    assert office.messages.count() == 2


def test_each_product_of_a_file_is_taken(office, storm):
    receipts = receive(as_noaaport(storm["watch"]) + as_noaaport(storm["tornado"]), "feed")
    assert [receipt.awips_id for receipt in receipts] == ["WCNSGF", "TORSGF"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"", "empty"), (bytes(range(256)) * 4, "binary"), (b"Tornado soon.\n", "no WMO heading")],
)
def test_bad_input_is_kept_with_its_cause_and_raises_a_banner(office, data, cause):
    [receipt] = receive(data, "feed", office)
    kept = office.products.get()
    assert cause in receipt.error
    assert (kept.status, bytes(kept.raw), kept.reason) == (Product.Status.REFUSED, data, receipt.error)
    assert office.banners.get().product == kept


def test_input_over_the_limit_is_refused_and_not_kept(office, storm):
    [receipt] = receive(storm["tornado"].encode() + b" " * MAX_BYTES, "feed", office)
    assert "1 MB" in receipt.error
    assert not office.products.get().raw


def test_a_bad_product_does_not_stop_the_next_in_its_file(office, storm):
    bad, good = receive(
        as_noaaport("WFUS53 KSGF 010000\nno id here\n") + as_noaaport(storm["tornado"]), "feed"
    )
    assert "AWIPS id" in bad.error
    assert good.stored[0].messages.count() == 2


class TestRouting:
    @pytest.fixture(autouse=True)
    def neighbours(self, office):
        self.tulsa = set_up_office("TSA")[0]
        set_up_office("BOX")

    def in_ottawa_county(self, storm):
        """Tulsa warns for it, and both offices have a transmitter there."""
        text = storm["tornado"].replace("MOC043-077", "OKC115")
        return text.replace("KSGF", "KTSA").replace("TORSGF", "TORTSA").encode()

    def test_a_product_reaches_every_office_whose_transmitters_it_concerns(self, office, storm):
        [receipt] = receive(self.in_ottawa_county(storm), "feed")
        assert [row.office_id for row in receipt.stored] == ["SGF", "TSA"]
        assert office.messages.get().pil == "STLTORNEO"

    def test_a_zone_product_reaches_a_transmitter_that_lists_counties(self, office, storm):
        text = (
            storm["outlook"]
            .replace("KSGF", "KTSA")
            .replace("KSZ073-097-101-MOZ055>058-066>071-077>083-088>098-101>106", "OKZ058")
        )
        [receipt] = receive(text.encode(), "feed")
        assert [row.office_id for row in receipt.stored] == ["SGF", "TSA"]

    def test_a_sender_reaches_only_its_own_offices(self, storm):
        [receipt] = receive(self.in_ottawa_county(storm), "feed", within=["TSA"])
        assert [row.office_id for row in receipt.stored] == ["TSA"]

    def test_practice_never_reaches_an_operational_neighbour(self, office, storm):
        set_mode(self.tulsa, operational=True, by="focal point")
        [receipt] = receive(self.in_ottawa_county(storm), "paste", office)
        assert [row.office_id for row in receipt.stored] == ["SGF"]

    def test_a_national_feed_keeps_nothing_that_concerns_nobody(self, office, storm):
        far_away = storm["tornado"].replace("MOC043-077", "WYC021").replace("KSGF", "KCYS")
        [receipt] = receive(far_away.encode(), "feed", office, sifting=True)
        assert str(receipt) == "TORSGF concerns no office here"
        assert not Product.objects.exists()

    def test_a_new_fringe_area_is_routed_at_once(self, office, storm):
        far_away = storm["tornado"].replace("MOC043-077", "WYC021").replace("KSGF", "KCYS").encode()
        assert not receive(far_away, "feed")[0].stored
        branson = office.transmitters.get(label="BRA")
        branson.fringe = ["WYC021"]
        branson.save()
        assert receive(far_away, "feed")[0].stored[0].messages.get().transmitter == "BRA"


def test_a_product_that_cannot_be_routed_goes_to_every_office(office, storm, monkeypatch):
    set_up_office("TOP")
    monkeypatch.setattr("broadcast.pipeline.routing.Routes.of", lambda *given: 1 / 0)
    [receipt] = receive(storm["tornado"].encode(), "tests")
    assert [row.office_id for row in receipt.stored] == ["SGF", "TOP"]
