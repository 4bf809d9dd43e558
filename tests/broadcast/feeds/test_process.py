"""`nwrweb feeds` itself, on PostgreSQL."""

from contextlib import closing

import psycopg
import pytest

from nwrweb import __version__
from tests.helpers.deployment import Deployment
from tests.helpers.servers import Postgres, wait_for

pytestmark = pytest.mark.slow


def test_two_processes_share_the_work_through_a_kill_and_a_database_restart(tmp_path, storm):
    with closing(Postgres()) as postgres:
        url = postgres.new_database()

        def rows(query):
            with psycopg.connect(url) as connection:
                return connection.execute(query).fetchall()

        def drop(name):
            (site.folder("inbox") / name).write_text(f"{storm[name]}\x03")

        def wait_until_taken():
            wait_for(lambda: not site.files("*", "inbox"), "the inbox to empty")

        with Deployment(tmp_path, DATABASE_URL=url) as site:
            site.run("setup_office", "SGF")
            first = site.start("nwrweb", "feeds")
            wait_for(lambda: rows("SELECT 1 FROM broadcast_heartbeat"), "a heartbeat")
            second = site.start("nwrweb", "feeds")
            wait_for(lambda: site.log.count(f"nwrweb {__version__}: the feeds") == 2, "both to start")
            drop("watch")
            wait_until_taken()

            site.kill(first)
            drop("tornado")
            wait_until_taken()

            postgres.stop(crash=True)
            drop("tornado_update")
            wait_for(lambda: "waiting for the database" in site.log, "it to notice")
            assert site.files("*", "inbox")
            postgres.start()
            wait_until_taken()

            stored = rows("SELECT awips_id, repeats FROM broadcast_product ORDER BY id")
            assert stored == [("WCNSGF", 0), ("TORSGF", 0), ("SVSSGF", 0)]
            second.terminate()
            assert second.wait() == 0
