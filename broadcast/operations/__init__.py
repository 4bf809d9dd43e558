"""Backup, restore and retention, and tests of connections."""
