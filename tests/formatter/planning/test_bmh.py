"""What a real BMH does with our files."""

from dataclasses import replace

import pytest

from formatter.config import MessageType, RefusedWord
from formatter.crs import CrsMessage, Storage, Tone
from formatter.offices import default_office
from formatter.planning import Bulletin, Cause, Kind, State, plan
from formatter.products import decode
from tests.helpers.bmh import Bmh
from tests.helpers.crs_text import file
from tests.helpers.planned_office import Office, transmitter
from tests.helpers.product_writer import (
    BOURBON,
    CHRISTIAN,
    GREENE,
    START,
    TANEY,
    WEBSTER,
    at,
    product,
    segment,
)

WARNING = product("TORSGF", segment(GREENE, "NEW TO.W.1", text="A tornado is near Dix. Take cover now."))
FOLLOW_UP = product("SVSSGF", segment(GREENE, "CON TO.W.1"), issued=5)


def by_hand(label="SGF", nnn="CEM", **header):
    fields = {
        "pil": f"STL{nnn}{label}",
        "expires": at(30),
        "text": "Boil water.",
        "areas": (GREENE,),
    } | header
    crs = CrsMessage(created=at(0), effective=at(0), **fields)
    return Bulletin(transmitter=label, title="Message", crs=crs, issued=at(0), kind=Kind.MANUAL)


class TestTheModel:
    @pytest.mark.parametrize(
        "second",
        [
            {"text": ""},
            {"text": "Go.\x1e05Now."},
            {"text": "x" * 103_000},
            {"text": "Near DIX."},
            {"storage": "I"},
        ],
        ids=["no text", "RS", "too large", "refused word", "inactive"],
    )
    def test_the_r_of_such_a_file_is_lost(self, second):
        bmh = Bmh(words=["dix"])
        first = bmh.receive(file(), START)
        bmh.receive(file("002R001", **second), START)
        assert bmh.live(START) == [first]

    @pytest.mark.parametrize(
        "files",
        [
            [file("002R001"), file()],
            [file(expires="9999999999"), file("002R001")],
            [file(storage="X"), file("002")],
        ],
    )
    def test_both_play(self, files):
        bmh = Bmh()
        assert [bmh.receive(each, START) for each in files] == bmh.live(START)


def test_a_cancellation_that_arrives_expired_takes_the_warning_off():
    office = Office()
    office.receive(WARNING)
    [remover] = office.receive(product("SVSSGF", segment(GREENE, "CAN TO.W.1", purge=10), issued=5), now=12)
    assert office.bmh.live(office.now) == [remover]
    assert office.bmh.live(at(15)) == []


def test_a_message_that_lasts_until_it_is_removed_can_be_removed():
    office = Office()
    office.send(by_hand(expires=None))
    office.wait_until(60 * 24 * 400)
    assert len(office.on_air) == 1
    office.withdraw()
    assert office.on_air == []


def test_a_message_without_an_mrd_is_replaced_whatever_the_order_of_its_areas():
    office = Office(products={"HWO": {"use_mrd": False}})
    office.receive(product("HWOSGF", segment([GREENE, TANEY], text="Rain.")))
    office.receive(product("HWOSGF", segment([TANEY, GREENE], text="Snow."), issued=5))
    assert ["Snow" in each.text for each in office.on_air] == [True]
    office.withdraw()
    assert office.on_air == []


def test_a_timed_call_airs_for_its_minutes_and_is_then_left_out():
    office = Office(products={"TO.W": {"timed_call": "Tell your neighbours.", "timed_call_minutes": 10}})
    [first] = office.receive(WARNING)
    assert first.text.endswith("Tell your neighbours.")
    assert office.wait_until(9) == []
    [second] = office.wait_until(10)
    assert (office.on_air, second.toned, second.interrupt) == ([second], False, False)
    assert first.text == f"{second.text}\n\nTell your neighbours."
    assert office.wait_until(20) == []


def test_narrowing_does_not_lengthen_a_timed_call():
    office = Office(products={"TO.W": {"timed_call": "Tell your neighbours.", "timed_call_minutes": 10}})
    office.receive(product("TORSGF", segment([GREENE, TANEY], "NEW TO.W.1")))
    office.receive(product("SVSSGF", segment(GREENE, "CAN TO.W.1", purge=30), issued=8))
    office.wait_until(10)
    assert ["neighbours" in each.text for each in office.hears(TANEY)] == [False]


def test_a_file_is_cut_at_a_sentence_to_fit():
    office = Office()
    [message] = office.send(by_hand(text="Boil your water. " * 7000))
    assert (message.text.endswith("water."), office.banners) == (True, {Cause.TOO_LONG})


def test_a_control_code_has_words():
    [message] = Office().send(by_hand(nnn="TXB", text="", tone=Tone.SAME))
    assert message.text == "Transmitter Backup On."


def test_storage_x_stays_off_the_air_and_still_ends_what_it_replaces():
    office = Office()
    office.receive(product("HWOSGF", segment(GREENE)))
    office.configure("HWO", storage=Storage.INACTIVE_FOR_OVERRIDE)
    office.receive(product("HWOSGF", segment(GREENE), issued=5))
    assert office.on_air == []


class TestRefusedWords:
    @pytest.mark.parametrize(
        ("word", "said"),
        [
            (RefusedWord("dix"), "near Dixx."),
            (RefusedWord("dix", "Dicks"), "near Dicks."),
            (RefusedWord("near   DIX"), "near Dixx."),
            (RefusedWord("dix+"), "near DDix."),
            (RefusedWord("dix+", "Dixx"), "near DDix."),
        ],
    )
    def test_a_warning_goes_out_in_a_form_that_bmh_takes(self, word, said):
        office = Office(
            bmh=Bmh(words=[r"\s+".join(word.text.split())]), refused_words=(word, RefusedWord("a(b"))
        )
        [message] = office.receive(WARNING)
        assert (said in message.text, message.toned, office.banners) == (True, True, {Cause.REFUSED_WORD})
        assert "near Dix." in office.live[0].crs.text

    def test_a_routine_message_leaves_the_word_out(self):
        office = Office(bmh=Bmh(words=["darn"]), refused_words=(RefusedWord("darn"),))
        [message] = office.send(by_hand(nnn="PNS", text="Mind the darn ice, and darning needles."))
        assert message.text.split() == ["Mind", "the", "ice,", "and", "darning", "needles."]


class TestMessageTypes:
    def office(self, *pils, same=("SGF",)):
        types = dict.fromkeys(pils, MessageType(frozenset({"SGF"}), frozenset(same)))
        return Office(bmh=Bmh({"SGF": pils}, {"SGF": [GREENE]}), message_types=types)

    def test_a_follow_up_that_bmh_lacks_raises_a_banner_and_still_ends_the_warning(self):
        office = self.office("STLTORSGF")
        office.receive(WARNING)
        assert office.banners == set()
        office.receive(product("SVSSGF", segment(GREENE, "CAN TO.W.1"), issued=5))
        assert [alarm.text for alarm in office.plan.alarms] == ["BMH has no message type STLSVSSGF."]
        assert "BMH has no message type STLSVSSGF" in [note.text for note in office.plan.notes]
        assert office.on_air == []

    def test_a_type_without_same_raises_a_banner(self):
        office = self.office("STLTORSGF", same=())
        office.receive(WARNING)
        assert [alarm.text for alarm in office.plan.alarms] == ["BMH sends no SAME for STLTORSGF on SGF."]


class TestSharedFiles:
    AREAS = {"ONE": (GREENE, CHRISTIAN), "TWO": (CHRISTIAN, WEBSTER), "KAN": (BOURBON,)}

    @pytest.fixture
    def office(self):
        pils = [f"STL{nnn}AFC" for nnn in ("TOR", "SVS", "CFW", "CEM", "SVA", "PNS", "ADR")] + [
            "STLEVIKS",
            "STLEVIMO",
        ]
        programs = {label: [*pils, f"STLTOR{label}", f"STLSVS{label}"] for label in self.AREAS}
        products = {key: {"pil_ending": "AFC"} for key in ("TO.W", "CF.W", "CEM", "SV.A", "PNS", "ADR")}
        return Office(
            *(transmitter(label, areas) for label, areas in self.AREAS.items()),
            products=products | {"EVI": {"pil_ending": "state", "automatic": True}},
            bmh=Bmh(programs, self.AREAS),
        )

    def heard(self, office):
        live = {label: office.bmh.live(office.now, label) for label in self.AREAS}
        return {label: [each.nnn for each in live[label] if not each.is_remover] for label in live}

    def warn(self, office):
        return office.receive(product("TORSGF", segment([GREENE, CHRISTIAN, WEBSTER], "NEW TO.W.1")))

    def test_one_file_serves_each_transmitter_once(self, office):
        [message] = self.warn(office)
        assert (message.pil, message.areas, message.toned) == (
            "STLTORAFC",
            {GREENE, CHRISTIAN, WEBSTER},
            True,
        )
        assert self.heard(office) == {"ONE": ["TOR"], "TWO": ["TOR"], "KAN": []}
        assert [each.crs.areas for each in office.plan.messages] == [self.AREAS["ONE"], self.AREAS["TWO"]]
        assert {each.filed_as for each in office.plan.messages} == {office.plan.files[0].number}

    def test_a_follow_up_for_one_transmitter_does_not_silence_the_other(self, office):
        self.warn(office)
        office.receive(product("SVSSGF", segment(GREENE, "CAN TO.W.1"), issued=5))
        assert self.heard(office) == {"ONE": ["TOR", "SVS"], "TWO": ["TOR"], "KAN": []}
        assert [each.toned for each in office.bmh.received] == [True, False, False]

    def test_removing_it_from_one_transmitter_leaves_the_other_its_areas(self, office):
        self.warn(office)
        office.withdraw(*(each for each in office.live if each.transmitter == "ONE"))
        assert [each.areas for each in office.on_air] == [{CHRISTIAN, WEBSTER}]
        office.withdraw(*(each for each in office.live if each.transmitter == "TWO"))
        assert office.on_air == []

    def test_approving_one_at_a_time_tones_each_county_once(self, office):
        assert office.receive(product("CFWSGF", segment([GREENE, CHRISTIAN, WEBSTER], "NEW CF.W.1"))) == []
        sent = [office.approve(each)[0] for each in office.pending]
        assert [(each.areas, each.toned) for each in sent] == [({GREENE, CHRISTIAN}, True), ({WEBSTER}, True)]

    def test_tones_that_a_follow_up_takes_over_do_not_tone_a_county_again(self, office):
        office.receive(product("CFWSGF", segment([GREENE, CHRISTIAN], "NEW CF.W.1")))
        office.approve(*(each for each in office.pending if each.transmitter == "TWO"))
        office.receive(product("CFWSGF", segment([GREENE, CHRISTIAN], "CON CF.W.1"), issued=5))
        office.approve()
        assert [each.areas for each in office.bmh.received if each.toned] == [{CHRISTIAN}, {GREENE}]
        assert "CFW" in self.heard(office)["TWO"]

    def test_an_edit_reaches_the_file(self, office):
        office.receive(product("CFWSGF", segment(GREENE, "NEW CF.W.1")))
        [pending] = office.pending
        [message] = office.approve(pending.edited(replace(pending.crs, text="Move your boat.")))
        assert message.text == "Move your boat."

    def test_a_watch_in_two_states_is_one_file_that_names_all_its_counties(self, office):
        parts = (segment(areas, "NEW SV.A.7") for areas in ([BOURBON], [GREENE, WEBSTER]))
        [message] = office.receive(product("WCNSGF", *parts))
        assert all(name in message.text for name in ("Bourbon", "Greene", "Webster"))

    def test_a_product_without_a_ugc(self, office):
        office.receive(product("PNSSGF", text="The office is open."))
        office.approve()
        assert self.heard(office) == {"ONE": ["PNS"], "TWO": ["PNS"], "KAN": ["PNS"]}

    @pytest.mark.parametrize(("first", "second"), [("", "AFC"), ("AFC", "")])
    def test_the_ending_can_change_during_an_event(self, office, first, second):
        office.configure("TO.W", pil_ending=first)
        self.warn(office)
        office.configure("TO.W", pil_ending=second)
        office.receive(product("SVSSGF", segment([GREENE, CHRISTIAN, WEBSTER], "CON TO.W.1"), issued=5))
        assert self.heard(office) == {"ONE": ["SVS"], "TWO": ["SVS"], "KAN": []}

    def test_an_operators_message_takes_its_products_ending(self, office):
        drafts = (by_hand(label, areas=self.AREAS[label], tone=Tone.ALERT) for label in ("ONE", "TWO"))
        [message] = office.send(*drafts)
        assert (message.pil, message.areas, message.toned) == (
            "STLCEMAFC",
            {GREENE, CHRISTIAN, WEBSTER},
            True,
        )
        office.withdraw(*(each for each in office.live if not each.is_shared_file))
        assert office.on_air == []

    @pytest.mark.parametrize(("area", "pil"), [(CHRISTIAN, "STLEVIMO"), (BOURBON, "STLEVIKS")])
    def test_by_state(self, office, area, pil):
        assert [each.pil for each in office.receive(product("EVISGF", segment(area, text="Leave now.")))] == [
            pil
        ]


@pytest.mark.parametrize(
    ("text", "pil"),
    [
        (product("SVRSGF", segment("MOC097", "NEW SV.W.1")), "STLSVRJLN"),
        (product("CEMSGF", segment("MOC097")), "STLCEMMO"),
        (product("HWOSGF", segment("MOC097")), "STLHWOALL"),
    ],
)
def test_springfield_follows_its_own_tables(text, pil):
    planned = plan(decode(text, START), default_office("SGF"), State(), START, assume_approved=True)
    assert pil in {each.crs.pil for each in planned.files}


def test_a_second_remover_ends_a_warning_that_bmh_read_after_its_follow_up():
    office = Office()
    office.receive(WARNING)
    [warning] = office.live
    office.receive(FOLLOW_UP)
    office.bmh = Bmh()
    for each in (*office.live, warning):
        office.bmh.receive(each.for_bmh.written(), office.now)
    office.withdraw_again(warning)
    assert [each.nnn for each in office.on_air] == ["SVS"]
