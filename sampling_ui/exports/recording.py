"""The runs of an exported page: one for each stop of its slider that there is room for.

A stop is one of the values that a slider can take.
"""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import asdict, dataclass, field, replace
from typing import Any, NamedTuple

from sampling_core import SamplingError
from sampling_ui.controls.form import Form
from sampling_ui.exports.archive import Archive, Packed
from sampling_ui.exports.choice import full_label
from sampling_ui.exports.page import Recording, Stop, Surround, as_html, as_json, described
from sampling_ui.links.query import spell
from sampling_ui.page import Page
from sampling_ui.player.payload import encode
from sampling_ui.player.sliders import SliderSetting

MOST_BYTES = 6_000_000
_NOTE_BYTES = 4000  # kept free for the note on the missing stops
_LONGEST_LABEL, _LONGEST_SETTING, _LONGEST_REASON = 60, 200, 400  # characters that are shown
_FIRST_PASS = 8  # about the most stops in the first pass over a slider
_MOST_FOR_ONE_STOP = 1 / 8  # the largest share of the bytes or of the time that one stop may take


class NotAnimatedError(SamplingError):
    """The settings are those of a view that has figures, and no scene to play."""


@dataclass(frozen=True)
class Request:
    page: Page[Any]
    settings: Mapping[str, str]
    slider: SliderSetting | None
    link_to: Callable[[Mapping[str, str]], str]
    step: int | None = None
    """The step that the player waits at. With None it plays."""
    cautions: tuple[str, ...] = ()
    """Warnings that hold at every stop."""


@dataclass
class Patience:
    """How long a page may take to make."""

    seconds: float
    """The processor time allowed for all the stops but the first."""
    allows_more: Callable[[int], bool] = lambda _: True
    """Says whether to go on. It is called before each stop, with the number made so far."""
    turn: Callable[[], AbstractContextManager[object]] = nullcontext
    """Each stop but the first is computed inside this, which may wait for other work."""


class _Run(NamedTuple):
    stop: Stop
    packed: Packed
    seconds: float


def record(request: Request, surround: Surround, patience: Patience) -> Recording:
    """Compute the page's runs, within `MOST_BYTES` unless the first run alone is larger."""
    archive, slider = Archive(), request.slider
    first = _compute(request, Form.reading(request.settings), archive)
    archive.add(first.packed)
    alone = Recording(archive, [first.stop])
    if slider is None:
        return alone
    frame = as_html(surround, replace(alone, archive=Archive()))
    used = len(frame) + len(as_json(asdict(slider))) + _NOTE_BYTES + first.packed.size
    search = _Search(request, slider, archive, first, MOST_BYTES - used, patience)
    search.fill()
    values = sorted(search.stops)
    kept = replace(slider, stops=tuple(values)) if len(values) > 1 else None
    stops = [search.stops[value] for value in values]
    return Recording(archive, stops, kept, search.note(), bool(search.refusals))


def _compute(request: Request, form: Form, archive: Archive) -> _Run:
    began, page, query = time.thread_time(), request.page, form.query
    result = page.compute(page.controls(form))
    if result.scene is None:
        raise NotAnimatedError("This view is not animated.")
    warnings = (*request.cautions, *query.problems, *query.cautions, *result.warnings)
    payload = encode(result.scene, step=request.step)
    del result  # the run is larger than its scene, and is not needed for packing
    packed = archive.pack(payload)
    shown = (f"{name} = {_cut(text, _LONGEST_SETTING)}" for name, text in query.link.items())
    lesson = {name: text for name, text in request.settings.items() if name == "lesson"}
    stop = Stop(packed.numbers, warnings, ", ".join(shown), request.link_to(query.link | lesson))
    return _Run(stop, packed, time.thread_time() - began)


def _cut(text: str, length: int) -> str:
    return text[:length] + "…" * (len(text) > length)


@dataclass
class _Search:
    """Adds stops until the room or the time runs out, so that they are well spread at any moment.

    A first pass takes a few stops across the whole slider, and each later pass halves the gaps. A
    pass works outward from the lecturer's value. Runs can grow a thousandfold toward one end, so
    the search goes no further that way than the first run that is too large or too slow.
    """

    request: Request
    slider: SliderSetting
    archive: Archive
    first: _Run
    room: int
    patience: Patience
    stops: dict[float, Stop] = field(default_factory=dict)
    refusals: dict[float, str] = field(default_factory=dict)
    shortages: set[str] = field(default_factory=set)

    def fill(self) -> None:
        values, first, seconds = self.slider.stops, self.first, self.patience.seconds
        self.stops[self.slider.value] = first.stop
        if self.room <= 0:
            self.shortages.add("room")
            return
        largest = max(_MOST_FOR_ONE_STOP * self.room, 1.5 * first.packed.size)
        slowest = max(_MOST_FOR_ONE_STOP * seconds, 1.5 * first.seconds)
        centre, below, above = values.index(self.slider.value), -1, len(values)
        expected = 1 + self.room // first.packed.size
        until = time.thread_time() + seconds
        for place in _coarse_to_fine(len(values), centre, min(_FIRST_PASS, expected)):
            if not below < place < above:
                continue
            began = time.thread_time()
            if began > until or not self.patience.allows_more(len(self.stops)):
                self.shortages.add("time")
                return
            if not self._try(values[place], largest):
                self.shortages.add("room")
            elif time.thread_time() - began > slowest:
                self.shortages.add("time")
            else:
                continue
            below, above = (place, above) if place < centre else (below, place)

    def _try(self, value: float, largest: float) -> bool:
        """Add a stop, or note that its run is refused. Return False if it is too large."""
        form = Form.trying(self.request.settings, {self.slider.name: spell(value)})
        try:
            with self.patience.turn():
                run = _compute(self.request, form, self.archive)
        except SamplingError as error:
            self.refusals[value] = str(error)
            return True
        size = run.packed.size + len(as_json(described(run.stop, self.first.stop.link))) + 1
        if size > min(self.room, largest):
            return False
        self.archive.add(run.packed)
        self.stops[value], self.room = run.stop, self.room - size
        return True

    def note(self) -> str:
        label, kept, offered = full_label(self.slider), len(self.stops), len(self.slider.stops)
        label = _cut(label, _LONGEST_LABEL)
        sentences = []
        if kept + len(self.refusals) < offered:
            reasons = {
                "room": f"would not fit in {MOST_BYTES / 1e6:g} MB",
                "time": "would have taken too long to compute",
            }
            why = " or ".join(text for name, text in reasons.items() if name in self.shortages)
            sentences.append(
                f"“{label}” has {kept} of the app's {offered} stops here, since more {why}."
                if kept > 1
                else f"There is no slider for “{label}”, since a second run {why}."
            )
        if self.refusals:
            value = min(self.refusals, key=lambda each: abs(each - self.slider.value))
            count = len(self.refusals)
            how_many = f"{count} stops are" if count > 1 else "One stop is"
            reason = _cut(self.refusals[value], _LONGEST_REASON)
            sentences.append(f"{how_many} left out. The run at {spell(value)} is refused: {reason}")
        return " ".join(sentences)


def _coarse_to_fine(count: int, centre: int, first_pass: int) -> Iterator[int]:
    """Yield each place but the centre: in passes with ever smaller gaps, each pass outward."""
    outward = sorted(range(count), key=lambda place: abs(place - centre))
    gap, seen = 1, {centre}
    while gap * first_pass < count:
        gap *= 2
    while gap:
        for place in outward:
            if place not in seen and ((place - centre) % gap == 0 or place in {0, count - 1}):
                seen.add(place)
                yield place
        gap //= 2
