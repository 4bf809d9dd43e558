"""Reads reports of observed weather: the hourly roundup, METARs and the climate report."""
