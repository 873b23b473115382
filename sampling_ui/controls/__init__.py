"""The widgets. Each reads its value from the URL, and writes it back."""
