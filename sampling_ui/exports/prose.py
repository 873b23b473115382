"""A lesson's Markdown and TeX as HTML that needs no script and loads nothing."""

import html
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from markdown_it import MarkdownIt
from markdown_it.token import Token
from math_core import LatexError, LatexToMathML
from mdit_py_plugins.dollarmath import dollarmath_plugin

from sampling_core.interface.basics import quote

_LOGOS = {name: rf"\text{{{name}}}" for name in ("TeX", "LaTeX", "KaTeX")}
_HEADINGS_BELOW = 2  # the page has its own first two levels


@dataclass
class Prose:
    """Renders text, and lists in `problems` each part that it could not show as the app would."""

    problems: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        # Streamlit's flavour: HTML stays text, and there are tables and TeX between dollar signs.
        self._markdown = MarkdownIt("commonmark", {"html": False})
        self._markdown.enable(["table", "strikethrough"])
        self._markdown.use(dollarmath_plugin, allow_labels=False, double_inline=True)
        self._write_with("math_inline", partial(self._formula, is_block=False))
        self._write_with("math_inline_double", partial(self._formula, is_block=True))
        self._write_with("math_block", partial(self._formula, is_block=True))
        self._write_with("image", self._image)

    def _write_with(self, kind: str, write: Callable[[Token], str]) -> None:
        self._markdown.add_render_rule(kind, lambda _, tokens, at, *rest: write(tokens[at]))

    def blocks(self, text: str) -> str:
        tokens = self._markdown.parse(text)
        for token in tokens:
            if token.type.startswith("heading"):
                token.tag = f"h{min(int(token.tag[1]) + _HEADINGS_BELOW, 6)}"
        return str(self._markdown.renderer.render(tokens, self._markdown.options, {}))

    def line(self, text: str) -> str:
        """Render a title. It may stand inside a link, so its own links are left as their words."""
        (inline,) = tokens = self._markdown.parseInline(text)
        inline.children = [each for each in inline.children or () if each.tag != "a"]
        return str(self._markdown.renderer.render(tokens, self._markdown.options, {}))

    def _formula(self, token: Token, *, is_block: bool) -> str:
        converter = LatexToMathML(macros=_LOGOS, allow_unreliable_rendering=True, fancy_error=False)
        try:
            return converter.convert_with_local_state(token.content, displaystyle=is_block)
        except LatexError as error:
            cause = str(error).lstrip("0123456789: ")  # it begins with an offset in bytes
            self._report(f"The formula {quote(token.content)} is shown as it was typed. {cause}")
            return f"<code>{html.escape(token.content)}</code>"

    def _image(self, token: Token) -> str:
        source = str(token.attrs["src"])
        self._report(f"The image {quote(source)} is left out, since the pages load nothing.")
        return f"<em>[Image: {html.escape(token.content or source)}]</em>"

    def _report(self, problem: str) -> None:
        if problem not in self.problems:
            self.problems.append(problem)
