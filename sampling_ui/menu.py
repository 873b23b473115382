"""The menu of pages. It has links rather than st.navigation, which a cold link would skip."""

import streamlit as st

from sampling_ui.site_map import PAGES


def show_menu(title: str) -> None:
    st.sidebar.title("Sampling Lab", anchor=False)
    # A page without controls has room for the whole list.
    is_list = title == next(iter(PAGES.values()))
    menu = (
        st.sidebar
        if is_list
        else st.sidebar.popover(title, width="stretch", icon=":material/menu_book:")
    )
    for script, label in PAGES.items():
        menu.page_link(script, label=label)
