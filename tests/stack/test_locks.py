import pytest

from tests.deployment import Deployment

TRIES = """
from concurrent.futures import ThreadPoolExecutor
from broadcast.database import exclusive

def gets(name):
    with exclusive(name) as held:
        return held

with ThreadPoolExecutor(1) as other:
    with exclusive("one") as first:
        tries = {"first": first, "same thread": gets("one"), "another name": gets("two")}
        tries["another thread"] = other.submit(gets, "one").result()
    tries["afterwards"] = [gets("one"), other.submit(gets, "one").result()]
print(json.dumps(tries))
"""


@pytest.mark.parametrize("database", ["SQLite", "PostgreSQL"])
def test_a_held_lock_is_refused_to_everyone(database, tmp_path, request):
    on_postgres = database == "PostgreSQL"
    environment = {"DATABASE_URL": request.getfixturevalue("postgres").new_database()} if on_postgres else {}
    with Deployment(tmp_path, **environment) as deployment:
        assert deployment.python(TRIES) == {
            "first": True,
            "same thread": False,
            "another name": True,
            "another thread": False,
            "afterwards": [True, True],
        }
