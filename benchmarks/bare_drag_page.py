"""The yardstick for a drag: a component that asks again as soon as one number comes back."""

import streamlit as st

_JS = """
export default function ({ data, parentElement, setStateValue }) {
  const root = parentElement.querySelector("[data-testid=player]");
  root.textContent = root.dataset.run = data;
  window.askAgain = () => setStateValue("number", data + 1);
  window.onAnswer?.();
}
"""


@st.fragment
def answer() -> None:
    show = st.components.v2.component("bare", html='<div data-testid="player"></div>\n', js=_JS)
    number = st.session_state.get("bare", {}).get("number", 0)
    show(key="bare", data=number, on_number_change=lambda: None)


answer()
