"""What all pages share: permissions, pagination, maps, polling and template tags."""
