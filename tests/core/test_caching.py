import gc
import tracemalloc

import numpy as np

import sampling_core as sc
from sampling_core.foundations.caching import CACHE, MOST_BYTES, cached, weigh


def test_the_cache_is_bounded_in_bytes():
    calls = []

    @cached
    def megabytes(count):
        calls.append(count)
        return {"held": [np.zeros(count * 2**17)[:1]]}

    for count in (30, 30, 31, 29, 30, 100, 100):
        megabytes(count)
        assert CACHE.currsize <= MOST_BYTES
    assert calls == [30, 31, 29, 30, 100, 100]


def test_it_does_not_underestimate_what_it_holds():
    def fill(k):
        for text in (f"exp(-x^4/{k})", f"exp(-x^4/{k} - y^4)"):
            sc.sample(sc.formula(text), "mala", steps=9)
        y = np.random.default_rng(k).standard_cauchy(14)
        sc.sample(sc.posterior("dcauchy(y, m)", "1", y), "mala", steps=9)

    fill(1)
    CACHE.clear()
    tracemalloc.start()
    fill(2)
    gc.collect()
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < CACHE.currsize


def test_a_module_that_a_result_refers_to_is_not_weighed():
    assert weigh({"namespace": np}) < 1000
