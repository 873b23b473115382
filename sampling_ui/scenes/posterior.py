"""The prior and the likelihood, added to the stage of a chain on their posterior."""

from dataclasses import replace

import numpy as np

from sampling_core.interface.basics import cached
from sampling_core.interface.posteriors import Posterior, factors_at
from sampling_core.interface.targets import one_dimensional
from sampling_ui.player.columns import Columns
from sampling_ui.player.marks import Curve
from sampling_ui.player.scene import Key, Scene
from sampling_ui.scenes.frame import LineFrame, frame_for


def with_factors(scene: Scene, posterior: Posterior, start: tuple[float, ...] | None) -> Scene:
    """Add the prior and the likelihood, if the stage shows the target as a curve."""
    stage, *others = scene.panels
    if stage.legend[0].label != "target p":
        return scene
    frame = frame_for(one_dimensional(posterior.target), start[0] if start else None)
    marks = (
        Curve("p_x", "prior", dashed=True, color="muted"),
        Curve("p_x", "likelihood", dashed=True, color="draws"),
    )
    legend = (
        Key("prior", "muted", "dashes"),
        Key("likelihood", "draws", "dashes"),
        replace(stage.legend[0], label="posterior p"),
        *(key for key in stage.legend[1:] if key.color not in {"accepted", "rejected"}),
    )
    stage = replace(stage, marks=(*marks, *stage.marks), legend=legend)
    return replace(
        scene, panels=(stage, *others), columns={**scene.columns, **_curves(posterior, frame)}
    )


@cached
def _curves(posterior: Posterior, frame: LineFrame) -> Columns:
    with np.errstate(invalid="ignore"):
        factors = factors_at(posterior, frame.x[:, None])
    peak = factors.posterior.max() - frame.log_height.max()
    return {
        name: np.exp(np.minimum(getattr(factors, name) - peak, 4)).astype(np.float32)
        for name in ("prior", "likelihood")
    }
