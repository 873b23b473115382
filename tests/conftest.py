from hypothesis import settings

# The same examples on every run, and no time limit: a busy machine must not fail a test.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
