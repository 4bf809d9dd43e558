from datetime import time

import pytest

from formatter.config import Signals, ToneBox
from formatter.config.checks import option_problems
from formatter.crs import Storage, Tone
from formatter.defaults import default_products
from formatter.hazards import hazard
from formatter.planning import Cause, State, plan
from formatter.products import Action
from tests.helpers.hearing import NOW, message, office, options, single

TONED = Signals(alert=(Action.NEW,))
ORIGINAL = """
    AF.Y AS.Y AVA AVW BS.Y BW.Y BZ.A BZ.W CAE CDW CEM CF.A CF.S CF.W CF.Y CWF DS.W DU.Y EC.A EC.W EH.A EH.W
    EQW EVI FA.A FA.W FA.Y FF.A FF.W FFA FFS FFW FG.Y FL.A FL.W FL.Y FLS FLW FR.Y FRW FW.A FW.W FZ.A FZ.W
    GL.F GL.W GLF HF.W HI.A HI.W HLS HMW HS.W HT.Y HU.A HU.S HU.W HW.A HW.W HWO HY.S HZ.W IP.W IP.Y IS.W LAE
    LB.Y LE.A LE.W LE.Y LEW LKE LO.Y LS.A LS.S LS.W LS.Y LW.Y MA.F MA.S MA.W MWS NOW NPW NSH NUW OFF PNS REC
    RER RFW RHW RVS RWS SB.Y SC.Y SM.Y SMF SMW SN.Y SPS SPW SR.W SRF SU.W SU.Y SV.A SV.W SVR SVS SW.Y TCP
    TI.A TI.W TO.A TO.W TOE TOR TR.A TR.W TS.A TS.W TY.A TY.W UP.W UP.Y VOW WC.A WC.W WC.Y WI.Y WS.A WS.W
    WSW WW.Y ZF.Y ZFP ZR.Y
"""
NEWER = "EW.W SQ.W SS.A SS.W DS.Y DU.W XH.A XH.W CW.Y BH.S RP.S MF.Y MS.Y MH.Y SE.A SE.W GL.A TS.Y BLU"


def test_every_hazard_and_product_old_and_new_has_defaults():
    assert set(f"{ORIGINAL} {NEWER}".split()) <= set(default_products())


def test_every_default_can_work():
    assert [
        (key, found) for key, each in default_products().items() if (found := option_problems(key, each))
    ] == []


def test_every_hazard_has_a_name_of_its_own():
    assert [key for key in default_products() if "." in key and hazard(key).name.startswith("Weather ")] == []


@pytest.mark.parametrize(
    ("tone", "interrupts", "pils"),
    [
        (
            Tone.ALERT,
            True,
            "TO.W=TOR SV.W=SVR FF.W=FFW TO.A=TOA SV.A=SVA CDW CEM EQW EVI FRW HMW LEW RHW SPW",
        ),
        (Tone.SAME, False, "ADR CAE LAE TOE"),
        (
            Tone.NONE,
            True,
            "FF.A=FFA FL.A=FLA FA.A=FLA FL.W=FLW FA.W=FLW BZ.A=BZA BZ.W=BZW WS.A=WSA WS.W=WSW NPW",
        ),
        (Tone.NONE, True, "IS.W=WSW WC.W=WSW WC.A=WCA HW.A=HWA HW.W=HWW FZ.A=FZA FZ.W=FZW HZ.A=HZA HZ.W=HZW"),
        (Tone.NONE, True, "EC.A=ECA EC.W=ECW EH.A=EHA EH.W=EHW"),
        (
            Tone.NONE,
            False,
            "WW.Y=WWY ZR.Y=ZRY WC.Y=WCY ZF.Y=ZFY HT.Y=HTY WI.Y=WIY FR.Y=FRY AS.Y=ASY FG.Y=FGY",
        ),
        (Tone.NONE, False, "SM.Y=SMY FL.Y=FLY FA.Y=FAY HY.S=RVS FFS FLS HWO NOW PNS RWS SPS SAF ESF AQA=AQI"),
    ],
)
def test_issuances_follow_springfields_tables(tone, interrupts, pils):
    for entry in pils.split():
        key = entry.partition("=")[0]
        issuance = single("NPWSGF", "Text.", f"NEW {key}") if "." in key else single(f"{key}SGF", "Text.")
        crs = message(issuance)
        assert (key, crs.nnn, crs.tone, crs.interrupt) == (key, entry[-3:], tone, interrupts)


def test_an_unknown_hazard_waits_untoned_with_a_banner():
    planned = plan(single("NPWSGF", "Text.", "NEW QQ.W"), office(), State(), NOW)
    assert [bulletin.crs.tone for bulletin in planned.held] == [Tone.NONE]
    assert [alarm.cause for alarm in planned.alarms] == [Cause.UNKNOWN_HAZARD]


@pytest.mark.parametrize(
    ("key", "changes", "option", "reason"),
    [
        ("LE.W", {"nnn": "LEW", "core": TONED}, "nnn", "Law Enforcement Warning"),
        ("WI.Y", {"core": TONED}, "nnn", "WIY is not a SAME event code"),
        ("WI.Y", {"raise_tones_on": ("gusts",)}, "nnn", "WIY is not a SAME event code"),
        ("TO.W", {"follow_up_nnn": "XYZ", "core": Signals(same=(Action.CAN,))}, "follow_up_nnn", "XYZ"),
        ("TO.W", {"storage": Storage.INACTIVE}, "storage", "never airs"),
        ("TO.W", {"raise_tones_on": ("...",)}, "raise_tones_on", "would tone everything"),
        ("HLS", {"tone_box": ToneBox(30, -90, 25, -85)}, "tone_box", "empty"),
        ("HWO", {"nnn": "hw"}, "nnn", "three capital letters"),
        ("HWO", {"name": " "}, "name", "needed"),
        ("HWO", {"blackout_start": time(22)}, "blackout_end", "both a start and an end"),
        (
            "HWO",
            {"blackout_start": time(22), "blackout_end": time(22)},
            "blackout_end",
            "ends when it starts",
        ),
        ("HWO", {"default_minutes": 0}, "default_minutes", "must live"),
        ("HWO", {"periodicity_minutes": 99999}, "periodicity_minutes", "period"),
        ("HWO", {"timed_call_minutes": 100}, "timed_call_minutes", "1 to 99"),
        ("HWO", {"substitutions": {"Greene": ("MOC077",)}}, "substitutions", "not an area code"),
        ("HWO", {"substitutions": {"MOC077": ()}}, "substitutions", "would hear nothing"),
    ],
)
def test_a_config_that_cannot_work_is_refused_with_the_reason(key, changes, option, reason):
    [(at_fault, why)] = option_problems(key, options(key, **changes))
    assert at_fault == option
    assert reason in why


def test_a_key_must_be_a_hazard_or_a_product():
    assert [option for option, _ in option_problems("tornado", options("HWO"))] == ["key"]
