"""Django admin. An office's admin sees that office's rows; a superuser sees all."""

from broadcast.admin import configuration, feeds_and_destinations, records, users

__all__ = ["configuration", "feeds_and_destinations", "records", "users"]
