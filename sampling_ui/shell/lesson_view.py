"""Lessons on screen: the list of them, and one lesson's question under the player."""

import streamlit as st

from sampling_core import SamplingError
from sampling_core.interface.basics import look_up
from sampling_ui.links.lessons import Lesson, lesson_files, read_lesson
from sampling_ui.links.packing import query_of
from sampling_ui.links.query import Query
from sampling_ui.links.site_map import PAGES
from sampling_ui.text.messages import show_errors


def show_lessons() -> None:
    with st.container(key="lessons", width=900):
        st.header("Lessons", anchor=False)
        st.markdown("Ask the class to predict, set the scene, and only then open the explanation.")
        for number, path in enumerate(lesson_files().values(), 1):
            try:
                lesson = read_lesson(path)
            except SamplingError as error:
                show_errors([str(error)])
                continue
            with st.container(border=True):
                st.subheader(f"{number}. {lesson.title}", anchor=False)
                st.markdown(lesson.question)
                label = f"Set the scene: {PAGES[lesson.script]}"
                st.page_link(
                    lesson.script,
                    label=label,
                    icon=":material/play_circle:",
                    query_params=query_of(lesson.link),
                )
                st.expander("Explanation").markdown(lesson.explanation)


def lesson_in(query: Query) -> Lesson | None:
    """Return the lesson that the link names, until a control changes to a different scene."""
    name = query.given.get("lesson", "").strip()
    if not name or query.changed("view", "target", "algorithm", "model", "chain"):
        return None
    query.settled["lesson"] = name
    try:
        return read_lesson(look_up("lesson", name, lesson_files()))
    except SamplingError as error:
        query.settled["lesson"] = ""
        query.problems.append(str(error))
        return None


def show_question(lesson: Lesson) -> None:
    st.markdown(f"**Predict.** {lesson.question}")
    st.expander("Explanation").markdown(lesson.explanation)
