"""What is in force, whether it was heard, and how the transmitters, feeds and delivery are doing."""
