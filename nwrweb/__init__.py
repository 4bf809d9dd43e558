"""The project: settings, URLs, the Celery app and the `nwrweb` command."""

__version__ = "1.2.0"
