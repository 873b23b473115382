"""One measured figure, and the bound it should meet."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Result:
    name: str
    value: float
    detail: str
    at_least: float = -math.inf
    at_most: float = math.inf

    @property
    def holds(self) -> bool:
        return self.at_least <= self.value <= self.at_most

    def __str__(self) -> str:
        bound = f"≥ {self.at_least:g}" if math.isinf(self.at_most) else f"≤ {self.at_most:g}"
        verdict = "ok  " if self.holds else "MISS"
        return f"{verdict} {self.name:<62} {self.value:7.2f} {bound:<7} {self.detail}"
