"""What every page shares: its layout, its menu, its player and the sections under it."""

from sampling_ui.shell.layout import frame, page

__all__ = ["frame", "page"]
