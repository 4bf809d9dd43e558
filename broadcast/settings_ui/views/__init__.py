"""The settings pages, for focal points."""
