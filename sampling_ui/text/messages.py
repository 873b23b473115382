"""Errors and warnings. They quote text from links that anyone can write, so it must stay text."""

import re
from collections.abc import Iterable, Sequence

import streamlit as st

# A word or a number, with ordinary punctuation around it: nothing Markdown would act on.
_PLAIN_WORD = re.compile(r"[“(]*[-−+±]?[^\W_]+([-_'+][^\W_]+|[.,]\d\w*)*[…%”)]*[.,:;?]?")


def as_markdown(text: str) -> str:
    """Return Markdown that shows `text` literally: no image, link, emoji, colour or formula."""
    return " ".join(word if _PLAIN_WORD.fullmatch(word) else as_code(word) for word in text.split())


def as_code(word: str) -> str:
    """Return Markdown that shows a line literally, in the typeface for code."""
    # Backslashes would not do: bare addresses are turned into links after escapes are removed.
    fence = "`" * (1 + max(map(len, re.findall("`+", word)), default=0))
    return f"{fence} {word} {fence}"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Return a Markdown table of labels and numbers. The cells must be Markdown already."""
    alignments = [":--", *["--:"] * (len(headings) - 1)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (headings, alignments, *rows))


def show_errors(messages: Iterable[str]) -> None:
    for message in messages:
        st.error(as_markdown(message), icon=":material/error:")


def show_warnings(messages: Iterable[str]) -> None:
    for message in messages:
        st.warning(as_markdown(message), icon=":material/warning:")
