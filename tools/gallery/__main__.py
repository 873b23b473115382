"""Make the gallery's pictures. Given some words, make only those with one of them in their name."""

import sys
from typing import Any
from urllib.parse import urlencode, urljoin

from playwright.sync_api import Browser

from sampling_ui.controls.form import Form
from sampling_ui.gallery.catalogue import PICTURES, THEMES, Exhibit, built_in_exhibits
from sampling_ui.links.site_map import address_of
from sampling_ui.page import load_page
from tools.chromium import launch
from tools.gallery.framing import framed
from tools.gallery.studio import Studio
from tools.serving import serve


def first_figure(browser: Browser, server: str, exhibit: Exhibit) -> dict[str, Any]:
    """Open a view that is not animated in the app, and return what Plotly was given to draw."""
    with browser.new_page() as page:
        page.goto(urljoin(server, f"{address_of(exhibit.script)}?{urlencode(exhibit.settings)}"))
        plot = page.locator(".js-plotly-plot").first
        figure: dict[str, Any] = plot.evaluate(
            "({ data, layout }) => JSON.parse(JSON.stringify({ data, layout }))"
        )
        return figure


def main(words: list[str]) -> None:
    everything = built_in_exhibits()
    chosen = [each for each in everything if any(word in each.picture for word in words or [""])]
    if not chosen:
        sys.exit(f"No picture has {' or '.join(words)} in its name.")
    with serve() as server, launch(lightest=True) as browser:
        studios = {theme: Studio(browser, theme) for theme in THEMES}
        for exhibit in chosen:
            page = load_page(exhibit.script)
            assert page
            scene = page.compute(page.controls(Form.reading(exhibit.settings))).scene
            figure = {} if scene else first_figure(browser, server.url, exhibit)
            for theme, studio in studios.items():
                made = (
                    studio.of_scene(*framed(exhibit, scene)) if scene else studio.of_figure(figure)
                )
                exhibit.picture_file(theme).write_bytes(made)
            print(exhibit.picture)
    wanted = {each.picture_file(theme) for each in everything for theme in THEMES}
    for outdated in set(PICTURES.iterdir()) - wanted:
        outdated.unlink()


if __name__ == "__main__":
    main(sys.argv[1:])
