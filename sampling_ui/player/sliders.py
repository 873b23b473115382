"""The description of a slider that is sent to the browser. `web/slider.js` draws it."""

import sys
from dataclasses import dataclass


@dataclass(frozen=True)
class SliderSetting:
    name: str
    """The setting's name in a link."""
    label: str
    value: float
    stops: tuple[float, ...]
    """In rising order, with `value` among them. They are drawn evenly spaced."""
    help: str = ""
    main: bool = False
    """A main slider joins the picture whenever the sidebar is out of reach."""
    lane: int | None = None
    """If it belongs to one of several runs side by side, it always stands under that run."""
    low: float = -sys.float_info.max
    high: float = sys.float_info.max
    whole: bool = False
    """A typed value must lie from `low` to `high`, and be a whole number if this is set."""
