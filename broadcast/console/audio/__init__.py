"""Audio for the console: live streams, previews and past airings."""
