"""Run the benchmarks named on the command line, or all of them. Exits 1 if a bound is missed."""

import argparse
import sys

from benchmarks import (
    classroom,
    drag,
    ensemble,
    exact,
    independent,
    playback,
    response,
    sampling,
    sections,
    verdict,
)

SUITES = {
    "sampling": sampling.measure,
    "ensemble": ensemble.measure,
    "independent": independent.measure,
    "drag": drag.measure,
    "response": response.measure_main_page,
    "samplers": response.measure_samplers,
    "pages": response.measure_other_pages,
    "playback": playback.measure,
    "sections": sections.measure,
    "classroom": classroom.measure,
    "downloads": classroom.measure_downloads,
    "exact": exact.measure,
    "verdict": verdict.measure,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("suites", nargs="*", help=", ".join(SUITES))
    names = parser.parse_args().suites or list(SUITES)
    if unknown := set(names) - set(SUITES):
        parser.error(f"no such suite: {', '.join(unknown)}")
    missed = False
    for name in names:
        for result in SUITES[name]():
            print(result, flush=True)
            missed |= not result.holds
    return int(missed)


sys.exit(main())
