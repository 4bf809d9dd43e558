"""The report for after an event: each warning's waits and audio, on the page and as CSV."""
