"""All that the app may use of the core, besides its public names. Each file is one subject.

The files only list names, so the core's own modules can be moved or split without touching the
app. Nothing here is public, and a name that the app stops using is removed.
"""
