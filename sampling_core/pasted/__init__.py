"""Numbers that are pasted as a program would write them. The text is parsed, never run."""
