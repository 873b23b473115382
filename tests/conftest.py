import gc
import os

from hypothesis import settings

# Before NumPy is loaded. Its idle threads would spin, and slow the other workers down.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# The same examples on every run, and no time limit: a busy machine must not fail a test.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# A sampler makes millions of tuples, which are freed without the collector's help.
gc.set_threshold(50_000)


def pytest_collection_finish():
    """Spare the collector from going through the imported modules again and again."""
    gc.freeze()
