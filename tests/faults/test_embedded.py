import pytest

from tests.helpers.deployment import Deployment
from tests.helpers.fault_drill import PRODUCTS, Drill

pytestmark = pytest.mark.slow


@pytest.mark.timeout(300 + PRODUCTS)
def test_nothing_is_lost_when_serve_is_killed(tmp_path):
    with Deployment(tmp_path) as deployment:
        deployment.run("migrate")
        drill = Drill(deployment)
        serving = [deployment.serve()]

        def kill_serve():
            deployment.kill(serving.pop())
            serving.append(deployment.serve())

        drill.run([kill_serve, drill.make_folders_unwritable], every=30)
        drill.check()
