import gc
import os

from hypothesis import settings

# Before NumPy is loaded. Its idle threads would spin, and slow the other workers down.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# The same examples on every run, and no time limit: a busy machine must not fail a test.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Spare the garbage collector, which would take a tenth of the core's time."""
    gc.freeze()  # the imported modules are here to stay
    gc.set_threshold(50_000, 10, 10)  # a sampler's many tuples are freed without it
