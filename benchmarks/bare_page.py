"""The yardstick: a Streamlit page whose slider feeds one number to a component."""

import streamlit as st

_JS = """
export default function ({ data, parentElement }) {
  const root = parentElement.querySelector("[data-testid=player]");
  root.textContent = root.dataset.run = data;
}
"""

show = st.components.v2.component("bare", html='<div data-testid="player"></div>\n', js=_JS)
show(key="bare", data=st.slider("Step size", 0, 40, 20))
