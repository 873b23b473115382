"""The draws as a three-dimensional histogram, beside the true surface."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

import sampling_core as sc
from sampling_core.interface.basics import Array
from sampling_core.interface.targets import Target, window
from sampling_ui.figures.style import SHADES, show_solid

_BINS = 24
# A bar's corners, as shares of its sides, and the triangles of its top and its four walls.
_CORNERS = np.array([[x, y, z] for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))])
_WALLS = [(a, (a + 1) % 4, (a + 1) % 4 + 4, a + 4) for a in range(4)]
_TRIANGLES = np.array([t for a, b, c, d in (*_WALLS, (4, 5, 6, 7)) for t in ((a, b, c), (a, c, d))])


def histogram_of(run: sc.Run, pair: tuple[int, int] = (0, 1)) -> tuple[Array, Array, Array]:
    """Return the bins' edges along each axis and the density in each, over all kept draws."""
    x, y = (np.linspace(*window(run.target, axis), _BINS + 1) for axis in pair)
    draws = run.draws[..., list(pair)].reshape(-1, 2)
    counts = np.histogram2d(draws[:, 0], draws[:, 1], (x, y))[0]
    return x, y, counts / (max(len(draws), 1) * (x[1] - x[0]) * (y[1] - y[0]))


def show_surfaces(run: sc.Run, pair: tuple[int, int]) -> None:
    """Draw the `pair` on stage. Any other variables are integrated out."""
    target = run.target
    x, y, heights = histogram_of(run, pair)
    names = (*(target.variables[axis] for axis in pair), "density")
    top = float(heights.max())
    fine = [np.linspace(each[0], each[-1], 81) for each in (x, y)]
    if (truth := true_density(target, pair, *np.ix_(*fine))) is not None:
        top = max(top, min(float(truth.max()), 3 * top))
    ranges = ((x[0], x[-1]), (y[0], y[-1]), (0, top))
    colors = {"colorscale": SHADES, "cmin": 0, "cmax": top, "showscale": False}
    left, right = st.columns(2)
    with left:
        show_solid("All the kept draws", [_bars(x, y, heights).update(colors)], names, ranges)
    with right:
        if truth is not None:
            surface = go.Surface(x=fine[0], y=fine[1], z=np.minimum(truth, top).T, **colors)
            title = "The target, normalised" if target.dimensions == 2 else "The exact marginal"
            show_solid(title, [surface], names, ranges)
        elif target.dimensions > 2:
            st.write(
                "There is no true surface to compare with. It would take an integral over the "
                "other variables, which the app can work out only for a normal distribution."
            )
        else:
            st.write("This density cannot be normalised, so there is no true surface.")


def true_density(target: Target, pair: tuple[int, int], x: Array, y: Array) -> Array | None:
    """Return the exact density of a pair of variables, or None if it is not known."""
    if not (exact := target.exact_or_none):
        return None
    if target.dimensions == 2:
        return np.exp(np.fmax(target.log_p.over(x, y), -np.inf) - exact.log_normalizer)
    if not (normal := target.normal):
        return None
    mean, covariance = normal.mean[list(pair)], normal.covariance[np.ix_(pair, pair)]
    offsets = np.stack(np.broadcast_arrays(x, y), axis=-1) - mean
    squares = ((offsets @ np.linalg.inv(covariance)) * offsets).sum(axis=-1)
    density: Array = np.exp(-squares / 2) / (2 * np.pi * np.sqrt(np.linalg.det(covariance)))
    return density


def _bars(x: Array, y: Array, heights: Array) -> go.Mesh3d:
    i, j = np.nonzero(heights)
    origins = np.column_stack([x[i], y[j], np.zeros(len(i))])
    sizes = np.column_stack([0.9 * np.diff(x)[i], 0.9 * np.diff(y)[j], heights[i, j]])
    corners = (origins[:, None] + _CORNERS * sizes[:, None]).reshape(-1, 3)
    triangles = (_TRIANGLES + len(_CORNERS) * np.arange(len(i))[:, None, None]).reshape(-1, 3)
    return go.Mesh3d(
        **dict(zip("xyzijk", (*corners.T, *triangles.T), strict=True)),
        intensity=corners[:, 2],
        flatshading=True,
        hoverinfo="skip",
    )
