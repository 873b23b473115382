"""A blank page on which the real player, or Plotly, draws one small picture at a time."""

import base64
import io
import tomllib
from typing import Any

from PIL import Image
from playwright.sync_api import Browser
from plotly.offline import get_plotlyjs

from sampling_ui.figures.style import GREY
from sampling_ui.player import bundle
from sampling_ui.player.payload import encode
from sampling_ui.player.scene import Scene
from tools.gallery.framing import Shot
from tools.serving import ROOT

WIDTH, HEIGHT = 480, 300  # about twice the size at which a card shows it
_QUALITY = 70
_FEW_TICKS = {
    "title": None,
    "dtick": None,
    "nticks": 4,
    "tickfont": {"size": 22, "color": GREY},
    "showgrid": False,
    "zeroline": False,
    "automargin": True,
}

# The player leaves room for tick labels on the left, which these pictures do not have.
_STYLE = """
  body { margin: 0; background: var(--st-background-color); --st-font: sans-serif; }
  .screen { container-type: normal !important; }
  .player { font-size: var(--em) !important; }
  .player > :not(.panels), figcaption { display: none !important; }
  .panels { position: fixed !important; inset: 6px 0 10px 0; height: auto !important; }
  .panel { margin-left: -1.7em !important; }
"""
_PLAY = """
  window.play = (packed) => new Player(document.querySelector("[data-testid=player]"), null)
    .load(decode(Uint8Array.from(atob(packed), (each) => each.charCodeAt(0))));
"""
_PLOT = "async ([data, layout]) => { await Plotly.newPlot('figure', data, layout); }"
_SETTLED = "() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


class Studio:
    def __init__(self, browser: Browser, theme: str) -> None:
        config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text("utf-8"))
        self._paper = config["theme"][theme]["backgroundColor"]
        self._page = browser.new_page(
            viewport={"width": WIDTH, "height": HEIGHT},
            device_scale_factor=2,
            reduced_motion="reduce",
        )

    def of_scene(self, scene: Scene, shot: Shot) -> bytes:
        self._set(
            bundle.read("player.html"), f"{bundle.read('player.css')} body {{ --em: {shot.em}px; }}"
        )
        script = bundle.script("player.js") + _PLAY
        self._page.add_script_tag(content=script, type="module")
        self._page.wait_for_function("'play' in window")
        self._page.evaluate(
            "(run) => play(run)", base64.b64encode(encode(scene, step=shot.step)).decode()
        )
        return self._take()

    def of_figure(self, figure: dict[str, Any]) -> bytes:
        """Draw a Plotly figure, given as JSON, with no words but a few ticks."""
        self._set('<div id="figure"></div>', "")
        self._page.add_script_tag(content=get_plotlyjs())
        axes = {name: figure["layout"][name] | _FEW_TICKS for name in ("xaxis", "yaxis")}
        layout = axes | {
            "width": WIDTH,
            "height": HEIGHT,
            "margin": dict.fromkeys("lrtb", 16),
            "showlegend": False,
            "paper_bgcolor": self._paper,
            "plot_bgcolor": self._paper,
        }
        self._page.evaluate(
            _PLOT,
            [figure["data"], layout],
        )
        return self._take()

    def _set(self, markup: str, style: str) -> None:
        self._page.goto("about:blank")
        self._page.set_content(
            f"<!doctype html><style>{style}{_STYLE}</style>"
            f'<body style="--st-background-color: {self._paper}">{markup}</body>'
        )

    def _take(self) -> bytes:
        self._page.evaluate(_SETTLED)
        large = Image.open(io.BytesIO(self._page.screenshot())).convert("RGB")
        if len(large.getcolors(2**24) or ()) < 20:
            raise RuntimeError("The picture came out blank.")
        small = io.BytesIO()
        large.resize((WIDTH, HEIGHT), Image.Resampling.LANCZOS).save(
            small, "webp", quality=_QUALITY, method=6
        )
        return small.getvalue()
