"""The set of points that a target lives on: its coordinates, each with a name and a support."""

from dataclasses import dataclass

from sampling_core.foundations.errors import SamplingError, quote, suggest
from sampling_core.notation.greek import canonical

Bounds = tuple[tuple[float, float], ...]
"""(lower, upper) for each coordinate."""

_MOST_LISTED = 12


@dataclass(frozen=True)
class Space:
    """A box of real coordinates. Those named like theta[1] and theta[2] make up a vector, theta."""

    names: tuple[str, ...]
    bounds: Bounds

    @property
    def dimensions(self) -> int:
        return len(self.names)

    def key(self, stem: str, axis: int) -> str:
        """Name a setting that each axis has, as a link does: start, start_y, start_z, start_x4."""
        return stem + (("", "_y", "_z")[axis] if axis < 3 else f"_x{axis + 1}")

    def axes_of(self, name: object) -> int | list[int]:
        """Return the axis of a coordinate, or the axes of a vector's entries.

        A Greek letter may be spelt out, so "theta" finds θ.
        """
        if isinstance(name, str):
            if name in self.names:
                return self.names.index(name)
            wanted = _parts(name)
            for axis, each in enumerate(self.names):
                if _parts(each) == wanted:
                    return axis
            entries = [i for i, each in enumerate(self.names) if (_parts(each)[0], "") == wanted]
            if entries:
                # Shorter names come first, so that theta[9] is before theta[10].
                return sorted(entries, key=lambda i: (len(self.names[i]), self.names[i]))
        listed = ", ".join(self.names[:_MOST_LISTED]) + ", …" * (self.dimensions > _MOST_LISTED)
        raise SamplingError(
            f"There is no variable called {quote(name)}.{suggest(name, self.names)} "
            f"The target has: {listed}."
        )


def _parts(name: str) -> tuple[str, str]:
    """Split theta[1] into θ and [1]."""
    stem, bracket, index = name.partition("[")
    return canonical(stem), bracket + index
