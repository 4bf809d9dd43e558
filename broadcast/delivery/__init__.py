"""Delivers released messages to a Broadcast Message Handler (BMH) as files."""
