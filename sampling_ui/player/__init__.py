"""The player: Python sends a whole run once, and the browser replays it."""
