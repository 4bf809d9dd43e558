"""Reads reports of the weather as it was: the hourly roundup, METARs and the climate report."""
