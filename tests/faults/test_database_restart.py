from tests.helpers.deployment import Deployment
from tests.helpers.servers import wait_for


def test_an_idle_worker_sends_the_first_warning_after_postgresql_restarts(tmp_path, postgres, storm):
    with Deployment(tmp_path, DATABASE_URL=postgres.new_database()) as site:
        site.start("celery", "--app=nwrweb.celery", "worker", "--queues=routine,urgent", "--concurrency=1")
        site.run("setup_office", "SGF")
        site.run("ingest", "-", input=storm["outlook"])
        wait_for(lambda: site.files("*HWO*"), "the outlook")
        postgres.stop(crash=True)
        postgres.start()
        site.run("ingest", "-", input=storm["tornado"])
        wait_for(lambda: site.files("*TOR*"), "the warning")
