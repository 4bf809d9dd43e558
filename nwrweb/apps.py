from importlib import import_module

from django.apps import AppConfig


class NwrwebConfig(AppConfig):
    name = "nwrweb"

    def ready(self) -> None:
        # Not in the package's __init__, as is usual, since the commands without a database must start fast.
        import_module("nwrweb.celery")
        import_module("broadcast.tasks")  # any process may have to run one, when the broker is unavailable
