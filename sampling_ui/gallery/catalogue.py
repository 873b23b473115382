"""What the gallery shows: each page's lessons and examples, in course order."""

import re
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode

from sampling_core.interface.samplers import SAMPLERS
from sampling_core.interface.targets import ALL_TARGETS
from sampling_ui.controls.likelihoods import LIKELIHOODS
from sampling_ui.links.example import Example
from sampling_ui.links.lessons import Lesson, read_lesson
from sampling_ui.links.site_map import COURSE, LESSONS, SITE
from sampling_ui.topics import (
    chain_examples,
    compare,
    importance,
    markov_chains,
    monte_carlo,
    posterior,
    rejection,
    why_it_works,
)

PICTURES = Path(__file__).parent / "pictures"
THEMES = ("light", "dark")
EXAMPLES = {
    "pages/monte_carlo.py": monte_carlo.EXAMPLES,
    "pages/rejection.py": rejection.EXAMPLES,
    "pages/importance.py": importance.EXAMPLES,
    "pages/markov_chains.py": markov_chains.EXAMPLES,
    "app.py": chain_examples.EXAMPLES,
    "pages/why_it_works.py": why_it_works.EXAMPLES,
    "pages/compare.py": compare.EXAMPLES,
    "pages/posterior.py": posterior.EXAMPLES,
}
_WITH_ONE_CHAIN = ("app.py", "pages/posterior.py")


@dataclass(frozen=True)
class Exhibit:
    title: str
    note: str
    """Markdown. Of a lesson it is the question, which gives nothing away."""
    script: str
    settings: Mapping[str, str]
    link: Mapping[str, str]
    """The settings, and whatever else a click sends along."""
    group: str = ""
    lesson: int | None = None
    """Its number in the list of lessons, if it is one."""

    @property
    def picture(self) -> str:
        """How its pictures' names begin. Other settings give another name, and so no picture."""
        words = "-".join(re.findall("[a-z0-9]+", self.title.lower()))
        scene = f"{self.script}?{urlencode(sorted(self.settings.items()))}"
        return f"{words}-{zlib.crc32(scene.encode()):08x}"

    def picture_file(self, theme: str) -> Path:
        return PICTURES / f"{self.picture}-{theme}.webp"

    @property
    def subjects(self) -> list[str]:
        """Name its target or model, its algorithms, and what is averaged."""
        settings = self.settings
        target = ALL_TARGETS.get(settings.get("target", ""))
        model = LIKELIHOODS.get(settings.get("model", ""))
        names = [settings[key] for key in settings if key.startswith("algorithm")]
        if not names and self.script in _WITH_ONE_CHAIN:
            names = [next(iter(SAMPLERS))]
        entries = (target, model, *map(SAMPLERS.get, dict.fromkeys(names)))
        averaged = [f"f = {settings['f']}"] if "f" in settings else []
        return [each.label for each in entries if each] + averaged


def exhibits(lessons: Iterable[tuple[int, Lesson]]) -> list[Exhibit]:
    """List them page by page: first those of these numbered lessons, and then the examples."""
    found = [
        Exhibit(each.title, each.question, each.script, each.settings, each.link, lesson=number)
        for number, each in lessons
    ]
    found += [_of_example(each, script) for script in COURSE for each in EXAMPLES[script]]
    order = [*COURSE, LESSONS]
    return sorted(found, key=lambda each: order.index(each.script))


def built_in_exhibits() -> list[Exhibit]:
    """List those that have pictures, which a lecturer's own lessons do not."""
    return exhibits(enumerate(map(read_lesson, sorted((SITE / "lessons").glob("*.toml"))), 1))


def _of_example(example: Example, script: str) -> Exhibit:
    settings = example.settings
    return Exhibit(example.label, example.note, script, settings, settings, example.group)
