"""What every page shares: its layout, its examples, its player, and how it reports bad input.

`page` reads the settings through the page's controls, computes the result, sends its picture to the
player, and then draws the notes and sections. The steps after the controls are in a Streamlit
fragment, which is a function that can rerun without the rest of the script.
"""

from collections.abc import Callable, Mapping
from importlib.resources import files

import streamlit as st

from sampling_core import SamplingError
from sampling_ui.controls import edits, examples
from sampling_ui.controls.form import Form
from sampling_ui.exports.downloads import deliver_downloads
from sampling_ui.links import address
from sampling_ui.links.packing import pack_of
from sampling_ui.page import Page, Result, Settings
from sampling_ui.player import bundle
from sampling_ui.player.component import mount_player
from sampling_ui.server import limits, updates
from sampling_ui.server.priority import Urgency, step_back, turn
from sampling_ui.server.process import tune_process
from sampling_ui.server.progress import OvertakenError
from sampling_ui.shell import live
from sampling_ui.shell.lesson_view import lesson_in, show_question
from sampling_ui.shell.menu import show_menu
from sampling_ui.shell.result_cache import computed
from sampling_ui.shell.sections import all_sections, open_section, show_sections
from sampling_ui.text import messages

# The browser redraws the page for every message it gets. So the picture is sent this long before
# the URL and the notes, to keep it from queueing behind them.
_HEAD_START_SECONDS = 0.03
tune_process()

_SHEETS = sorted(files("sampling_ui").joinpath("styles").iterdir(), key=str)
_CSS = "".join(sheet.read_text("utf-8") for sheet in _SHEETS) + bundle.read("sliders.css")
_STYLE = f"<style>{_CSS}</style>"
_FAILED = Result(None)


def frame(title: str) -> None:
    """Draw what every page has, with or without settings."""
    updates.look_on_arrival()
    edits.arrive_at(title)
    st.set_page_config(f"{title} · Sampling Lab", layout="wide", initial_sidebar_state=290)
    st.html(_STYLE)
    show_menu(title)
    with st.container(key="helpers"):
        st.components.v2.component("clipboard", js=bundle.script("clipboard.js"))(key="clipboard")
        deliver_downloads()


def page(described: Page[Settings]) -> None:
    """Run a page. A new viewer's first page waits behind the moves of those already here."""
    with turn(Urgency.PICTURE if updates.has_arrived() else Urgency.REST_OF_PAGE):
        _draw_page(described)


def _draw_page(described: Page[Settings]) -> None:
    title, presets = described.title, described.examples
    frame(title)

    def read(drawn: Form | None) -> tuple[Form, Settings | SamplingError]:
        form = Form.begin(title, presets[0].settings, drawn)
        try:
            return form, described.controls(form)
        except SamplingError as error:
            return form, error

    try:
        already_read = [read(None)]
    except address.FragmentNeededError:
        _wait_for_fragment()
        return
    drawn = already_read[0][0]
    if drawn.query.from_link:
        edits.start_from({**drawn.query.given, **drawn.query.link})
    drawn_offer = live.Offer.of(title, drawn)
    examples.show_buttons(presets, drawn.query.settled)
    if described.idea:
        st.html("<style>.st-key-player { --above-player: max(3.5rem, 7vh); }</style>")
        st.container(key="idea").markdown(described.idea)
    notices, address_bar = st.container(key="notices"), st.container(key="address")
    mount_player(_start_from)
    live.serve_previews(described, drawn_offer)

    # Releasing a slider reruns only this fragment, since redrawing the sidebar would take longer
    # than sampling.
    @st.fragment
    def answer_release() -> None:
        with turn(Urgency.REST_OF_PAGE if live.has_picture() else Urgency.PICTURE):
            show_result()

    def show_result() -> None:
        updates.leave_old_code()
        # A fragment that reruns alone may only write where it wrote in the full run.
        if already_read:
            notices.empty()
            address_bar.empty()
        try:
            form, settings = already_read.pop() if already_read else read(drawn)
        except address.FragmentNeededError:
            st.rerun()
        query, offer = form.query, live.Offer.of(title, form)
        if offer.basis != drawn_offer.basis:
            st.rerun()  # the slider has changed other controls, as the number of chains can
        # This comes before the sampling, so that the browser has the link's part after # by the
        # time the query is written.
        if pack := pack_of(query.link):
            with address_bar:
                address.keep_fragment(pack)
            if not pack.fragment:
                query.cautions.append("This is too long for a link or a reload. Keep a copy.")
        with notices:  # where a progress bar goes
            result, shown = _compute(described, offer.link, settings)
        stand_in = b""
        if shown and shown.problem:
            query.problems.append(shown.problem)
            stand_in = _opening_picture(described) if query.from_link else b""
        live.feed(offer, form, shown, _step(form), stand_in)
        if form is drawn:  # when the fragment reruns alone, the browser already has the picture
            step_back(Urgency.REST_OF_PAGE, _HEAD_START_SECONDS)

        lesson, sections = lesson_in(query), None
        if result is not _FAILED and not isinstance(settings, SamplingError):
            shared = {name: text for name, text in query.link.items() if name != "step"}
            sections = all_sections(described, shared, result, lambda: described.compute(settings))
        opened = open_section(query, sections)
        form.finish(is_final=not live.take_dragging())
        with notices:
            messages.show_errors(query.problems)
        with st.container(key="details"):
            if not result.scene:
                _guarded(result.details)
            if lesson:
                show_question(lesson)
            # Warnings go under the player, because a run with a warning is often the point of a
            # lesson and must stay in view.
            messages.show_warnings([*query.cautions, *result.warnings])
            if not lesson and (example := examples.closest(presets, query.settled)):
                st.markdown(f"**What to watch.** {example.note}")
            if sections:
                _guarded(lambda: show_sections(sections, opened))
            if result.scene:
                _guarded(result.details)

    answer_release()


def _compute(
    described: Page[Settings], link: Mapping[str, str], settings: Settings | SamplingError
) -> tuple[Result, live.Shown | None]:
    try:
        if isinstance(settings, SamplingError):
            raise settings
        result, picture = computed(described, link, settings)
    except SamplingError as error:
        return _FAILED, live.Shown(problem=str(error))
    except OvertakenError:
        return _FAILED, None
    return result, live.Shown(picture, result.warnings)


def _opening_picture(described: Page[Settings]) -> bytes:
    form = Form.reading(described.examples[0].settings)
    try:
        settings = described.controls(form)
        return computed(described, form.query.link, settings).picture
    except (SamplingError, OvertakenError):  # the server is busy, or the viewer has moved on
        return b""


def _wait_for_fragment() -> None:
    """Stand in for a page whose link has packed settings, until the browser has sent them."""
    try:
        if address.fetch_fragment():
            st.rerun()
        st.container(key="waiting").markdown("Opening the link…")
    except SamplingError as error:
        with st.container(key="waiting"):
            messages.show_errors([str(error)])
            st.button("Open this page afresh", on_click=st.query_params.clear)


def _step(form: Form) -> int | None:
    """Read the step that a link waits at. It leaves the URL once a control is moved."""
    step = form.query.optional_number(limits.STEP) if form.query.from_link else None
    return None if step is None else int(step)


def _guarded(draw: Callable[[], None]) -> None:
    try:
        draw()
    except SamplingError as error:
        messages.show_errors([str(error)])
    except OvertakenError:
        pass


def _start_from(settings: Mapping[str, str]) -> None:
    edits.edit(settings)
    examples.rewind()
