"""Banners for lasting conditions, and the heartbeats of the background processes."""
