"""Every part of the system must agree on what is a warning, and on how pressing it is.

What is expected here is written out from NWS Instruction 10-1712, and does not read our tables' fields.
"""

from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

import pytest
from django.utils import timezone

from broadcast.air.cycle import Memory
from broadcast.air.cycle_message import ToneAlert
from broadcast.air.suites import Category, CycleSuite
from broadcast.air.urgency import Urgency, urgency_of
from broadcast.air.weekly_test import is_put_off
from broadcast.configuration.snapshot import Snapshot
from broadcast.delivery.collection import never_waits
from broadcast.models import Priority, ProductConfig
from broadcast.pipeline.intake import receive
from broadcast.pipeline.priorities import priority_of
from broadcast.playout.load_messages import load_transmitters
from broadcast.settings_ui.checkup import check_up
from broadcast.settings_ui.product_families import Family, family_of
from formatter.defaults import default_products
from formatter.hazards import hazard
from formatter.products import decode
from formatter.same_events import SAME_EVENTS, Significance, same_event
from tests.helpers.air_messages import GREENE, entry, listen, minute, program, warning
from tests.helpers.product_writer import START, product, segment

# Section A.4, and MEP, which is newer.
WEATHER = """BZW CFA CFW DSW EWW FFA FFW FFS FLA FLW FLS HWA HWW HUA HUW HLS SVA SVR SVS SMW SPS SQW SSW SSA
    TOA TOR TRA TRW TSA TSW WSA WSW"""
CIVIL = "NIC NPT ADR AVA AVW BLU CAE CDW CEM EQW EVI FRW HMW LEW LAE TOE NUW RHW SPW VOW NMN MEP"
OTHERS = "EAN RMT RWT DMO TXF TXO TXB TXP"
CODES = f"{WEATHER} {CIVIL} {OTHERS}".split()
# Section A.5: the third letter tells, with four exceptions. The last three are emergencies by their names.
WARNINGS = {code for code in CODES if code[2] in "WE"} | {"TOR", "SVR", "EVI", "BLU"} | {"CEM", "EAN", "MEP"}
WATCHES = {code for code in CODES if code[2] == "A"}
ACT_NOW = {"TOR", "EWW", "TSW", "EVI", "SPW", "EAN", "TO.W", "EW.W", "TS.W"}
SHORT_FUSED = {"TOR", "SVR", "SVS", "EWW", "FFW", "FFS", "SMW", "SQW", "DSW", "TSW"}
URGENT_HAZARDS = {"TO.W", "SV.W", "EW.W", "FF.W", "MA.W", "SQ.W", "DS.W", "TS.W", "TO.A", "SV.A"}
HAZARDS = [key for key in default_products() if "." in key]

WITHOUT_TRIGGERS = (CycleSuite("General", Category.GENERAL, ()),)


def answers(held):
    """What the cycle, the queue and the weekly test make of a message without tones."""
    toned = warning(held.message.nnn).message
    return {
        "warning": held.is_warning,
        "urgency when toned": urgency_of(replace(held, message=toned), ToneAlert.of(toned)),
        "puts off the test": is_put_off(program(held, suites=WITHOUT_TRIGGERS), Memory(), minute(1)),
    }


def expected(code, is_warning, is_watch):
    urgency = Urgency.WARNING if is_warning else Urgency.WATCH if is_watch else Urgency.OTHER
    urgency = Urgency.OVERRIDE if code == "EAN" else Urgency.ACT_NOW if code in ACT_NOW else urgency
    return {"warning": is_warning, "urgency when toned": urgency, "puts off the test": is_warning or is_watch}


def is_urgent(text):
    return priority_of(decode(text, START)) is Priority.URGENT


def test_the_table_has_the_directives_codes():
    assert sorted(SAME_EVENTS) == sorted(CODES)


@pytest.mark.parametrize("code", CODES)
def test_all_agree_on_a_same_event(code):
    is_warning, is_watch = code in WARNINGS, code in WATCHES
    event = same_event(code)
    assert (event.is_warning, event.is_watch, event.act_now) == (is_warning, is_watch, code in ACT_NOW)
    assert answers(entry(code)) == expected(code, is_warning, is_watch)
    assert never_waits(entry(code, mrd=1, interrupt=True).message) == (is_warning or is_watch)
    assert is_urgent(product(f"{code}SGF", segment(GREENE))) == (
        code in SHORT_FUSED | ACT_NOW or code in CIVIL.split()
    )
    assert (family_of(code) is Family.SHORT_FUSED) == (code in SHORT_FUSED)


@pytest.mark.parametrize("code", HAZARDS)
def test_all_agree_on_a_hazard(code):
    is_warning, is_watch = code.endswith(".W"), code.endswith(".A")
    named, nnn = hazard(code), default_products()[code].nnn
    assert (named.is_warning, named.is_watch, named.act_now) == (is_warning, is_watch, code in ACT_NOW)
    for sent_as in (nnn, "NPW"):
        assert answers(replace(entry(sent_as), hazards=(named,))) == expected(code, is_warning, is_watch)
    # A CRS file has only its type to tell by.
    assert entry(nnn).is_warning == is_warning
    assert never_waits(entry(nnn, mrd=1, interrupt=True).message) == (is_warning or is_watch)
    assert is_urgent(product("NPWSGF", segment(GREENE, f"NEW {code}.1"))) == (code in URGENT_HAZARDS)
    assert (family_of(code) is Family.SHORT_FUSED) == (code in URGENT_HAZARDS)


def test_the_check_up_objects_when_any_warning_is_turned_off(office):
    for config in ProductConfig.objects.filter(office=office):
        config.options["enabled"] = False
        config.save()
    [finding] = (
        each for each in check_up(Snapshot.of("SGF")) if each.title == "Warnings that are turned off"
    )
    keys = {code for code in HAZARDS if code.endswith(".W")} | URGENT_HAZARDS | WARNINGS & {*CIVIL.split()}
    names = [default_products()[key].name for key in keys]
    assert sorted(case.text for case in finding.cases) == sorted(f"{name} is not broadcast" for name in names)


def test_events_and_hazards_sort_together():
    order = [hazard("TS.W"), same_event("EVI"), hazard("SV.W"), same_event("WSW"), hazard("TO.A")]
    order += [same_event("AVA"), hazard("WW.Y"), same_event("ADR")]
    assert all(first.rank < second.rank for first, second in pairwise(order))


@pytest.mark.parametrize("nnn", ["NOW", "NPW", "MWW", "LKE", "RVA", "ZFP", "", "?"])
def test_a_type_is_no_warning_by_its_last_letter(nnn):
    assert same_event(nnn).significance is Significance.UNKNOWN


@pytest.mark.parametrize("code", ["CAE", "MEP", "XYZ"])
def test_tones_without_an_interrupt_cut_into_a_forecast(code):
    forecast = entry("ZFP", text="Tonight will be clear and cold. " * 60)
    first, second, *_ = listen(forecast, warning(code, 0.2, interrupt=False))
    assert (first.cut, second.cue.pil[3:6]) == (True, code)
    assert second.wait < 5


@pytest.mark.parametrize(("code", "put_off"), [("DU.Y", False), ("DU.W", True), ("FZ.A", True)])
def test_a_dust_advisory_does_not_put_off_the_weekly_test(office, code, put_off):
    now = timezone.now()
    part = segment("MOZ090", f"NEW {code}.1", until=now + timedelta(hours=2))
    receive(product("NPWSGF", part, issued=now).encode(), "tests", office)
    [loaded] = load_transmitters(office, timezone.now(), timedelta(0), label="SGF")
    assert [each.hazards for each in loaded.program.entries if each.hazards] == [(hazard(code),)]
    assert is_put_off(loaded.program, Memory(), loaded.read) == put_off
