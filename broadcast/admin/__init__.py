"""Django admin. An office's admin sees that office's rows; a superuser sees all."""

from broadcast.admin import configuration, connections, records, users

__all__ = ["configuration", "connections", "records", "users"]
