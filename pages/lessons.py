"""The lessons, in course order."""

from sampling_ui import shell
from sampling_ui.shell.lesson_view import show_lessons

shell.frame("Lessons")
show_lessons()
