"""The focal point's settings pages."""
