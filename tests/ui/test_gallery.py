"""The gallery's cards, and their pictures."""

import json
from dataclasses import replace
from urllib.parse import parse_qsl, urlsplit

from sampling_ui.gallery.catalogue import EXAMPLES, PICTURES, THEMES, built_in_exhibits
from sampling_ui.links.site_map import COURSE
from sampling_ui.page import load_page
from tests.ui.reading import errors
from tools.gallery.framing import SHOTS


def chapters_of(app):
    (gallery,) = (each for each in app.main.get("bidi_component") if "gallery" in each.proto.id)
    return json.loads(gallery.proto.json)["chapters"]


def test_every_example_and_lesson_has_pictures_of_its_present_settings():
    wanted = {each.picture_file(theme) for each in built_in_exhibits() for theme in THEMES}
    assert set(PICTURES.iterdir()) == wanted, "Run: make gallery"
    assert len(wanted) == len(THEMES) * len(built_in_exhibits())
    assert sum(path.stat().st_size for path in wanted) < 1_500_000
    assert SHOTS.keys() <= {each.title for each in built_in_exhibits()}


def test_a_change_to_any_setting_leaves_a_scene_without_its_picture():
    for exhibit in built_in_exhibits():
        for name in (*exhibit.settings, "seed"):
            changed = replace(exhibit, settings={**exhibit.settings, name: "77"})
            assert not changed.picture_file("light").exists()


def test_the_cards_are_each_pages_examples_after_its_lessons(open_link):
    assert {script: load_page(script).examples for script in COURSE} == EXAMPLES
    chapters = chapters_of(open_link("gallery"))
    assert [each["title"] for each in chapters] == list(COURSE.values())
    for chapter, examples in zip(chapters, EXAMPLES.values(), strict=True):
        cards = chapter["cards"]
        assert all(card["picture"] for card in cards)
        assert all(card["lesson"] for card in cards[: -len(examples)])
        links = [dict(parse_qsl(urlsplit(card["link"]).query)) for card in cards[-len(examples) :]]
        assert links == [each.settings for each in examples]


def test_a_lecturers_lessons_appear_without_a_picture(open_link, monkeypatch, tmp_path):
    monkeypatch.setenv("SAMPLING_LAB_LESSONS", str(tmp_path))
    (tmp_path / "bad.toml").write_text('title = "A')
    mine = 'title="Моё"\nquestion="Why $x$?"\nexplanation="So."\nlink="/rejection?target=nothing"'
    (tmp_path / "02a-mine.toml").write_text(mine, "utf-8")
    app = open_link("gallery")
    assert "bad.toml" in errors(app)
    card = chapters_of(app)[1]["cards"][1]
    assert (card["title"], card["note"], card["lesson"]) == ("Моё", "Why x?", 3)
    assert card["picture"] is None
    assert card["link"] == "./rejection?step=0&target=nothing&lesson=02a-mine"
