"""Settings for tests in pytest's own process. Tests of the whole stack use the real ones."""

import atexit
import os
import shutil
import tempfile

from tests.helpers.servers import Postgres

_folder = os.environ["NWRWEB_DATA"] = tempfile.mkdtemp(prefix="nwrweb-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
for _name in ("DATABASE_URL", "REDIS_URL", "NWRWEB_HTTPS"):
    os.environ.pop(_name, None)

if os.environ.get("NWRWEB_TEST_POSTGRES"):
    _postgres = Postgres()
    atexit.register(_postgres.close)
    os.environ["DATABASE_URL"] = _postgres.new_database()

from nwrweb.settings import *  # noqa: E402, F403
from nwrweb.settings import DATABASES  # noqa: E402

# Processes that tests start must not inherit the address.
if not os.environ.pop("DATABASE_URL", None):
    # A file, so that a live server's threads each have their own connection, as they do in use.
    DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/test.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF;"
DATABASES["default"]["CONN_MAX_AGE"] = 0
CELERY_TASK_ALWAYS_EAGER = CELERY_TASK_EAGER_PROPAGATES = True
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
