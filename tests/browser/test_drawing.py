"""What the player keeps from frame to frame, and from run to run, must never show."""

import base64
import io

import numpy as np
import pytest
from PIL import Image

import sampling_core as sc
from sampling_ui.player import bundle
from sampling_ui.player.payload import encode
from sampling_ui.scenes.chain import chain_scene

# Each run is shown at each of its steps in turn.
SHOW = """(shows) => {
  const root = document.querySelector(".player");
  const player = new Player(root, null);
  for (const [cue, [packed, step]] of shows.entries()) {
    const bytes = Uint8Array.from(atob(packed), (each) => each.charCodeAt(0));
    player.load({ ...decode(bytes), cue, step });
  }
  return [root.querySelector("canvas").toDataURL(), root.innerText];
}"""


def shown(profile, *shows):
    page = profile.new_page()
    page.set_content(f"<style>{bundle.styles()}</style>{bundle.read('player.html')}")
    page.add_script_tag(content=bundle.script("player.js").replace("export ", ""))
    packed = [[base64.b64encode(encode(chain_scene(run))).decode(), step] for run, step in shows]
    picture, words = page.evaluate(SHOW, packed)
    page.close()
    image = Image.open(io.BytesIO(base64.b64decode(picture.partition(",")[2])))
    return np.asarray(image.convert("RGBa"), dtype=int), words


@pytest.mark.parametrize("formula", ["exp(-x^2 + {} sin(4x))", "exp(-x^2 - y^2 + {} x y)"])
def test_a_picture_does_not_depend_on_what_was_shown_before(profile, formula):
    """Both targets have the same axes, so only their curves and their draws tell them apart."""
    first, second = (
        sc.sample(sc.formula(formula.format(sign)), steps=900, seed=1) for sign in (0.5, -0.5)
    )
    fresh, words = shown(profile, (second, 500))
    after_others = (first, 899), (first, 900), (second, 900), (second, 499), (second, 500)
    again, words_again = shown(profile, *after_others)
    assert words_again == words
    assert np.abs(again - fresh).max() <= 4
    assert (fresh[..., 3] > 0).mean() > 0.05
