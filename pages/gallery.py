"""Every example and lesson as a small picture, with a search box."""

from sampling_ui import shell
from sampling_ui.gallery.view import show_gallery

shell.frame("Gallery")
show_gallery()
