"""The real processes, in real time."""

from contextlib import closing

import httpx
import psycopg
import pytest

from broadcast.air.speech.voice_names import ESPEAK
from tests.helpers.deployment import Deployment
from tests.helpers.icecast_server import Icecast
from tests.helpers.listener import LOG_IN, Listener
from tests.helpers.programs import require
from tests.helpers.servers import Postgres, wait_for

pytestmark = pytest.mark.slow

MORE_THAN_THE_WEB_HAS_THREADS = 10

SET_UP = """
from broadcast.pipeline.practice_mode import set_mode
from broadcast.configuration.new_office import set_up_office
office, _ = set_up_office("SGF")
set_mode(office, operational=True, by="focal point")
"""
SUITES = """
from broadcast.status.transmitters import statuses
aired = lambda label: sorted(set(Airing.objects.filter(transmitter=label).values_list("suite", flat=True)))
labelled = {status.transmitter.label: status for status in statuses(Office.objects.get())}
found = {label: [status.suite.name, aired(label)] for label, status in labelled.items()}
print(json.dumps(found))
"""


def shortened(warning):
    """Its heading and first two bullets, so that the end comes sooner."""
    return "\n* ".join(warning.split("\n* ")[:3]) + "\n$$\n"


def test_a_tornado_warning_is_heard_on_its_transmitters_stream_and_no_other(tmp_path, storm):
    require(ESPEAK, ESPEAK)
    with Deployment(tmp_path) as system, closing(Icecast(tmp_path)) as icecast:
        icecast.start()
        system.serve()
        to_icecast = f"Transmitter.objects.filter(label='BRA').update(icecast_url={icecast.source!r})\n"
        cookies = system.python(f"{SET_UP}{to_icecast}office.config_changed(){LOG_IN}")
        inside = Listener(f"{system.url}/SGF/listen/SGF", cookies)
        outside = [
            Listener(f"{system.url}/SGF/listen/ALT", cookies) for _ in range(MORE_THAN_THE_WEB_HAS_THREADS)
        ]
        relayed = Listener(f"{icecast.url}/SGF-BRA.mp3")
        assert system.is_up()
        preview = httpx.get(
            f"{system.url}/SGF/speak?text=Hello", cookies=cookies, trust_env=False, timeout=60
        )
        assert (preview.status_code, preview.content[:2]) == (200, b"\xff\xf3")

        system.run("ingest", "-", input=shortened(storm["tornado"]))
        wait_for(
            lambda: all("NNNN" in each.heard() for each in (inside, relayed)), "the end", 180, interval=2
        )

        header, end = inside.heard()
        assert header.startswith("ZCZC-WXR-TOR-029043-029077+0045-")
        assert (header[-10:], end) == ("-KSGF/NWS-", "NNNN")
        assert relayed.heard() == [header.replace("-029077", ""), "NNNN"]
        assert (outside[-1].heard(), outside[-1].seconds > 20) == ([], True)
        suites = system.python(SUITES)
        assert (suites["SGF"][0], suites["ALT"]) == ("Exclusive", ["General", ["General"]])


def test_the_air_goes_on_without_the_database_and_a_standby_takes_over_only_from_the_dead(tmp_path):
    def query(sql):
        with psycopg.connect(url) as connection:
            return connection.execute(sql).fetchall()

    def toned():
        return query("SELECT transmitter, outcome FROM broadcast_airing WHERE toned ORDER BY started")

    def signal(label):
        system.python(
            "from broadcast.pipeline.transmitter_controls import send_signal\n"
            f"send_signal(Office.objects.get(), Transmitter.objects.filter(label={label!r}), 'TXO', 'tests')"
        )

    with (
        closing(Postgres()) as postgres,
        Deployment(tmp_path, DATABASE_URL=(url := postgres.new_database())) as system,
    ):
        system.run("migrate")
        system.python(SET_UP)
        first = system.start("nwrweb", "playout", "SGF")
        [lease] = wait_for(lambda: query("SELECT token, address FROM broadcast_lease"), "the lease")
        standby = system.start("nwrweb", "playout")
        assert httpx.get(f"http://{lease[1]}/streams/SGF/1", trust_env=False).status_code == 403

        signal("HER")
        wait_for(toned, "the first bursts")
        postgres.stop()
        wait_for(
            lambda: system.files("*.mp3", "as-run"), "the airing to end while the database is unavailable"
        )
        postgres.start()
        wait_for(lambda: toned() == [("HER", "aired")], toned)
        assert query("SELECT token, address FROM broadcast_lease") == [lease]

        signal("JLN")
        wait_for(lambda: len(toned()) == 2, toned)
        system.kill(first)
        wait_for(lambda: len(toned()) > 2, toned)
        assert [label for label, _ in toned()] == ["HER", "JLN", "JLN"]
        assert toned()[1] == ("JLN", "stopped")

        standby.terminate()
        assert (standby.wait(), query("SELECT token FROM broadcast_lease")) == (0, [])
