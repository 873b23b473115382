"""The app's pages, and where their files are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
SITE = _PACKAGE / "site" if (_PACKAGE / "site").exists() else _PACKAGE.parent
"""The folder of app.py: inside the package in a wheel, beside it in a checkout."""

GALLERY, LESSONS = "pages/gallery.py", "pages/lessons.py"
COURSE = {
    "pages/monte_carlo.py": "Monte Carlo basics",
    "pages/rejection.py": "Rejection sampling",
    "pages/importance.py": "Importance sampling",
    "pages/markov_chains.py": "Markov chains",
    "app.py": "Markov chain Monte Carlo",
    "pages/why_it_works.py": "Why it works",
    "pages/compare.py": "Compare samplers",
    "pages/posterior.py": "A Bayesian posterior",
}
"""The titles of the pages that have a scene, in course order."""
PAGES = {LESSONS: "Lessons", **COURSE}
"""The pages that a lesson can link to."""
SHORT_TITLES = {
    "Monte Carlo basics": "Monte Carlo",
    "Rejection sampling": "Rejection",
    "Importance sampling": "Importance",
    "Markov chain Monte Carlo": "MCMC",
    "Compare samplers": "Compare",
    "A Bayesian posterior": "Posterior",
}
"""Shorter titles for the menu, which has two columns so that the controls stay in view."""


def address_of(script: str) -> str:
    """Return a page's relative address, which also works under a base path and in a frame."""
    return "./" if script == "app.py" else f"./{Path(script).stem}"
