from broadcast.pipeline import message_actions
from tests.helpers.console_samples import GREENE, TONED, aired, words


def test_events_in_force_stand_apart_from_past_ones(office, forecaster, storm):
    storm.send(office)
    response = forecaster.get("/SGF/events")
    assert [each.event.hazard for each in response.context["current"]] == ["TO.W", "FF.W", "TO.A"]
    [past] = response.context["past"]
    assert (past.name, [each.ending for each in past.area_groups]) == (
        "Severe Thunderstorm Warning no. 1",
        ["Cancelled"],
    )


def test_a_timeline_runs_from_product_to_file_to_airing(office, forecaster, storm):
    message = storm.send(office, "tornado").messages.get(transmitter="SGF")
    aired(message, **TONED)
    storm.send(office, "flash_flood", "tornado_partly_cancelled")
    response = forecaster.get(f"/SGF/events/{office.events.get(hazard='TO.W').pk}")
    issuance, follow_up = response.context["steps"]
    assert issuance.actions == {"Issued": "Christian, Greene (MO)"}
    assert follow_up.actions == {"Cancelled": "Christian (MO)", "Continued": "Greene (MO)"}
    assert f"File test/{message.file_name}" in words(response)
    assert "SAME verified" in words(response)
    assert response.context["tints"] == {GREENE: "hazard-TO-W under", "MOC043": "hazard-TO-W over"}


def test_a_removal_is_on_the_timeline(office, forecaster, storm):
    message = storm.send(office, "tornado").messages.get(transmitter="SGF")
    message_actions.remove(office, [message.number], "forecaster")
    said = words(forecaster.get(f"/SGF/events/{office.events.get().pk}"))
    assert "Removed by forecaster" in said
    assert "Its file takes an earlier message off an outside BMH" in said
