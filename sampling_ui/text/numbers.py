"""Writing a number with as many digits as its target needs."""

import math

from sampling_core.interface.targets import Target, quartiles

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def decimals_for(target: Target, axis: int = 0) -> int:
    """Return the decimals that show a position to about a thousandth of the target's spread."""
    first, _, third = quartiles(target, axis)
    return min(20, max(0, 3 - round(math.log10(max(third - first, 1e-20)))))


def in_words(value: float | None, decimals: int | None) -> str:
    """Write an exact value, to three digits if `decimals` is None, or say why there is none."""
    if value is None:
        return "unknown"
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "infinite"
    if decimals is not None:
        return f"{value:z.{decimals}f}".replace("-", "−")
    digits, _, power = f"{value:.2e}".partition("e")
    if -3 <= int(power) < 3:
        return in_words(value, 2 - int(power)) if value else "0"
    return f"{digits}×10".replace("-", "−") + str(int(power)).translate(_SUPERSCRIPTS)
