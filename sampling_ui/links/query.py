"""The URL's settings: read with a message for each bad one, and written back in full."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from sampling_core import SamplingError
from sampling_core.interface.basics import Parameter, look_up, quote, suggest

# Streamlit's own, and what mail and social sites append to links.
_NOT_OURS = ("embed", "utm_", "fbclid", "gclid")
_MOST_NAMED = 5
_FLAGS = dict.fromkeys(("1", "true", "yes"), True) | dict.fromkeys(("0", "false", "no"), False)


def spell(value: float | str | None) -> str:
    """Write a value for the URL, in a form that reads back as exactly the same value."""
    if value is None:
        return ""
    return str(int(value) if isinstance(value, bool) else value).removesuffix(
        ".0" if isinstance(value, float) else ""
    )


@dataclass
class Query:
    """Reads each setting once. A bad value is reported, and leaves the other settings alone."""

    given: Mapping[str, str]
    from_link: bool = True
    """False after a control was moved.

    Settings that the move made obsolete are then dropped without a message.
    """
    previous: Mapping[str, str] = field(default_factory=dict)
    """The settings before that move, to fall back on."""
    settled: dict[str, str] = field(default_factory=dict)
    """Every setting read so far, as a link should spell it."""
    texts: set[str] = field(default_factory=set)
    """The settings that are free text."""
    problems: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)

    @property
    def link(self) -> dict[str, str]:
        # An empty number means "not set", but an empty formula must not turn into the default.
        return {name: text for name, text in self.settled.items() if text or name in self.texts}

    def number(self, parameter: Parameter, default: float | None = None) -> float:
        """Read a number that has a default, given here or in `parameter`."""
        value = self.optional_number(parameter)
        if value is None:
            value = parameter.check(parameter.default if default is None else default)
        self.settled[parameter.name] = spell(value)
        return value

    def optional_number(self, parameter: Parameter) -> float | None:
        value = None
        for source in (self.given, self.previous):
            text = source.get(parameter.name, "").strip()
            try:
                value = parameter.check(_as_number(text)) if text else None
                break
            except SamplingError as error:
                if source is self.given:
                    instead = "Its default is used" if self.from_link else "It stays as it was"
                    self.problems.append(f"{error} {instead}.")
        self.settled[parameter.name] = spell(value)
        return value

    def peek(self, parameter: Parameter) -> float | None:
        """Return a number if it is given and allowed, without counting it as read."""
        try:
            return parameter.check(_as_number(self.given.get(parameter.name, "")))
        except SamplingError:
            return None

    def changed(self, *names: str) -> bool:
        """Say whether a control has just changed one of these settings. Read them first."""
        return not self.from_link and any(
            self.settled.get(name) != self.previous.get(name) for name in names
        )

    def forget(self, *names: str) -> None:
        """Put these settings back to their defaults. Call this before reading them."""
        self.given = {name: text for name, text in self.given.items() if name not in names}

    def choice(self, name: str, options: Mapping[str, object]) -> str:
        """Read one of `options`; the first is the default."""
        value = default = next(iter(options))
        if text := self.given.get(name, "").strip():
            try:
                look_up(name.replace("_", " "), text, options)
                value = text
            except SamplingError as error:
                self.refuse(name, error, default)
        self.settled[name] = value
        return value

    def refuse(self, name: str, error: SamplingError, instead: str) -> None:
        """Report that a choice does not fit, and read it as `instead`."""
        self.given = {**self.given, name: instead}
        if self.from_link:
            self.problems.append(f"{error} For now, {quote(instead)} is used.")

    def flag(self, name: str, default: bool = False) -> bool:
        text = self.given.get(name, "").strip().lower() or spell(default)
        if text not in _FLAGS:
            self.problems.append(f"{name} must be 1 or 0, not {quote(text)}. For now, 0 is used.")
        value = _FLAGS.get(text, False)
        self.settled[name] = spell(value)
        return value

    def text(self, name: str, default: str) -> str:
        self.texts.add(name)
        self.settled[name] = self.given.get(name, default)
        return self.settled[name]

    def scope(self, suffix: str) -> "Query":
        """Return a view of the settings that end in `suffix`, under their plain names."""

        def own(settings: Mapping[str, str]) -> dict[str, str]:
            kept = (name for name in settings if name.endswith(suffix))
            return {name.removesuffix(suffix): settings[name] for name in kept}

        given, previous, settled = map(own, (self.given, self.previous, self.settled))
        return replace(self, given=given, previous=previous, settled=settled)

    def report_unread(self) -> None:
        """Report the settings in a link that nothing asked for."""
        unread = [
            name
            for name in self.given
            if name not in self.settled and not name.startswith(_NOT_OURS)
        ]
        if unread and self.from_link:
            names = ", ".join(map(quote, unread[:_MOST_NAMED]))
            self.problems.append(
                f"The link sets {names}, which {'has' if len(unread) == 1 else 'have'} no meaning "
                f"with these settings and {'was' if len(unread) == 1 else 'were'} ignored."
                f"{suggest(unread[0], self.settled)} In use here: {', '.join(self.settled)}."
            )


def _as_number(text: str) -> float | str:
    """Return the number in `text`, or `text` itself for the check to refuse."""
    for read in (int, float):
        try:
            # A link typed by hand turns the + of 1e+6 into a space.
            return read(text.replace("−", "-").replace("e ", "e+"))
        except ValueError:
            continue
    return text
