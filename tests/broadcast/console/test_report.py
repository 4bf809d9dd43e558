import csv
import io

from broadcast.configuration.changes import ItemKind
from tests.helpers.console_samples import words
from tests.helpers.evacuation import evacuation
from tests.helpers.settings_editing import change


def exported(client, **period):
    response = client.get("/SGF/report.csv", period)
    return list(csv.DictReader(io.StringIO(b"".join(response.streaming_content).decode("utf-8-sig"))))


def test_each_warning_has_its_waits_and_audio_on_each_transmitter(studio, forecaster, storm):
    office = studio.office
    change(ItemKind.PRODUCT, "FF.W", enabled=False)
    storm.send(office, "watch", "tornado", "tornado_update", "flash_flood")
    evacuation(office)
    studio.play(100)
    rows = {(row["warning"], row["transmitter"]): row for row in exported(forecaster)}
    assert {key: row["outcome"] for key, row in rows.items() if "Tornado" not in key[0]} == {
        ("Flash Flood Warning no. 1", ""): "No message",
        ("Evacuation Immediate", "SGF"): "Pending",
    }
    assert len(rows) == 4
    for label in ("BRA", "SGF"):  # the follow-up came first, and carried the tones
        row = rows["Tornado Warning no. 1", label]
        assert 0 <= float(row["wait"]) < 5
        assert row["same_headers"].startswith("ZCZC")
        assert forecaster.get(row["audio"])["Content-Type"] == "audio/mpeg"
    assert "3 warnings From arrival to air, over 2 first airings" in words(forecaster.get("/SGF/report"))


def test_the_period_narrows_it_and_has_a_limit(office, forecaster, storm):
    storm.send(office, "tornado")
    assert exported(forecaster, since="2020-05-03 00:00Z", until="2020-05-04 00:00Z") == []
    assert "at most 7 days" in words(forecaster.get("/SGF/report", {"since": "2020-05-03 00:00Z"}))
