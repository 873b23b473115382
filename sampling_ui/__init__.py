"""The app: settings (URL) → run → scene → player. Only the launcher and the URL are public."""
