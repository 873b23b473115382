"""What every page shares: its layout, its examples, its player, and how it reports bad input."""

import gc
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.resources import files
from typing import TypeVar

import streamlit as st

from sampling_core import SamplingError
from sampling_ui import examples, messages
from sampling_ui.controls.form import Form
from sampling_ui.player.component import feed_player, mount_player
from sampling_ui.player.scene import Scene
from sampling_ui.progress import OvertakenError
from sampling_ui.sections import Section, open_section, show_sections

Settings = TypeVar("Settings")

# The browser redraws the page for every message it gets, so the picture is sent a little ahead of
# the URL and the notes, rather than queue behind them.
_HEAD_START_SECONDS = 0.03
# While a chain runs, the thread that sends messages waits this long for a turn: 5 ms by default.
sys.setswitchinterval(0.0005)
# A block of records is a few thousand tuples, which are freed without the collector.
gc.set_threshold(20_000)

# In course order. Links rather than st.navigation, which a cold link to a sub-page would skip.
PAGES = {
    "pages/monte_carlo.py": "Monte Carlo basics",
    "pages/rejection.py": "Rejection sampling",
    "pages/importance.py": "Importance sampling",
    "pages/markov_chains.py": "Markov chains",
    "app.py": "Markov chain Monte Carlo",
    "pages/why_it_works.py": "Why it works",
    "pages/compare.py": "Compare samplers",
    "pages/posterior.py": "A Bayesian posterior",
}

_STYLE = f"<style>{files('sampling_ui').joinpath('shell.css').read_text('utf-8')}</style>"


@dataclass(frozen=True)
class Result:
    scene: Scene | None
    """None for a view that is not animated."""
    warnings: Sequence[str] = ()
    details: Callable[[], None] = lambda: None
    """Draws whatever goes under the player, or in its place."""
    sections: Mapping[str, Section] = field(default_factory=dict)


_FAILED = Result(None)


def page(
    title: str,
    presets: Sequence[examples.Example],
    controls: Callable[[Form], Settings],
    compute: Callable[[Settings], Result],
    idea: str = "",
) -> None:
    """Run a page. A `SamplingError` from `controls` or `compute` is shown as a message.

    `idea` is Markdown to stand above the player: a sentence or two, and the formula that matters.
    """
    st.set_page_config(f"{title} · Sampling Lab", layout="wide", initial_sidebar_state=290)
    st.html(_STYLE)
    st.sidebar.title("Sampling Lab", anchor=False)
    with st.sidebar.popover(title, width="stretch", icon=":material/menu_book:"):
        for script, label in PAGES.items():
            st.page_link(script, label=label)

    def read(drawn: Form | None) -> tuple[Form, Settings | SamplingError]:
        form = Form.begin(title, presets[0].settings, drawn)
        try:
            return form, controls(form)
        except SamplingError as error:
            return form, error

    already_read = [read(None)]
    drawn = already_read[0][0]
    examples.show_buttons(presets, drawn.query.settled)
    if idea:
        st.html("<style>.st-key-player { --above-player: max(3.5rem, 7vh); }</style>")
        st.container(key="idea").markdown(idea)
    notices = st.container(key="notices")
    mount_player(_start_from)

    # A live slider reruns this alone: redrawing the sidebar would take longer than sampling.
    @st.fragment
    def show_result() -> None:
        if already_read:
            notices.empty()  # alone, a fragment may only write where it wrote in the full run
        form, settings = already_read.pop() if already_read else read(drawn)
        try:
            if isinstance(settings, SamplingError):
                raise settings
            with notices:  # where a progress bar goes
                result = compute(settings)
        except SamplingError as error:
            form.query.problems.append(str(error))
            result = _FAILED
        except OvertakenError:
            result = _FAILED
        feed_player(result.scene, cue=examples.clicks(), failed=result is _FAILED)
        time.sleep(_HEAD_START_SECONDS)
        opened = open_section(form.query, None if result is _FAILED else result.sections)
        form.finish()
        with notices:
            messages.show_errors(form.query.problems)
        with st.container(key="details"):
            # Under the player: a run with a warning is often the lesson, and must stay in view.
            messages.show_warnings([*form.query.cautions, *result.warnings])
            if not result.scene:
                result.details()
            if example := examples.closest(presets, form.query.settled):
                st.markdown(f"**What to watch.** {example.note}")
            try:
                show_sections(result.sections, opened)
                if result.scene:
                    result.details()
            except SamplingError as error:
                messages.show_errors([str(error)])
            except OvertakenError:
                pass

    show_result()


def _start_from(settings: Mapping[str, str]) -> None:
    Form.edit(settings)
    examples.rewind()
