import time
from contextlib import closing, suppress

import psutil
import pytest

from tests.helpers.deployment import Deployment
from tests.helpers.docker_compose import restart_policy, start_stack
from tests.helpers.fault_drill import PRODUCTS, Drill
from tests.helpers.servers import Postgres

pytestmark = pytest.mark.slow


@pytest.mark.timeout(300 + PRODUCTS)
def test_nothing_is_lost_to_killed_workers_or_restarted_servers(tmp_path, redis):
    with (
        closing(Postgres()) as postgres,
        Deployment(tmp_path, DATABASE_URL=postgres.new_database(), REDIS_URL=redis.url) as deployment,
    ):
        services = start_stack(deployment, without=("feeds", "playout"))
        drill = Drill(deployment)

        def kill_worker_processes():
            for _ in range(3):
                worker = services[drill.chance.choice(("urgent", "routine"))]
                with suppress(psutil.NoSuchProcess):
                    for child in psutil.Process(worker.pid).children():
                        child.kill()
                time.sleep(drill.chance.random() * 0.4)

        def kill_a_whole_worker():
            deployment.kill(services[drill.chance.choice(("urgent", "urgent", "routine"))])

        def restart_redis():
            redis.stop()
            time.sleep(1)
            redis.start()

        def crash_postgres():
            postgres.stop(crash=True)
            postgres.start()

        faults = [kill_worker_processes, kill_a_whole_worker, restart_redis, redis.flush, crash_postgres]
        with restart_policy(deployment, services):
            drill.run([*faults, drill.make_folders_unwritable], every=15)
            drill.check()
