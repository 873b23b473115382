"""The app: settings (URL) → run → scene → player.

Only `animate`, the `sampling-lab` command and the URL are public.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sampling_core import Run
    from sampling_core.interface.direct import Importance, Rejection
    from sampling_ui.exports.notebook import Animation

__all__ = ["animate"]


def animate(
    run: "Run | Rejection | Importance",
    *,
    follow: int = 1,
    pair: tuple[str, str] | None = None,
    f: str = "x",
) -> "Animation":
    """Play a run in a notebook, as the app would. `.save("run.html")` writes it as a file.

    Args:
        run: What `sample`, `rejection_sample` or `importance_sample` returned.
        follow: Of several chains, the one whose steps are spelt out, counted from 1.
        pair: Of several variables, the names of the two that run across and up the picture. By
            default they are the first two.
        f: For importance sampling, the function that was estimated.

    Raises:
        SamplingError: If it cannot be played, or has no such chain or variable.
    """
    # Imported here, so that importing the package costs nothing.
    from sampling_ui.exports.notebook import Animation
    from sampling_ui.exports.playable import playable

    return Animation(playable(run, follow, f, pair))
