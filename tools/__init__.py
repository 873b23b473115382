"""For developing Sampling Lab: serving it, and driving it in Chromium."""
