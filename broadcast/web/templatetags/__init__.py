"""The tags and filters that pages share."""
