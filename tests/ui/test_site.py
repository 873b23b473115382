"""`sampling-lab export`: what it writes, what it leaves alone, and what it says."""

import html
import re
import sys
from functools import partial
from html.parser import HTMLParser
from urllib.parse import unquote

import pytest

from sampling_ui import launcher
from sampling_ui.exports import lesson_page
from sampling_ui.exports.prose import Prose
from sampling_ui.exports.recording import Patience
from sampling_ui.links import lessons
from tests.ui.exported import contents_of


def write_lesson(folder, name, link="/?target=normal&steps=20", more='slider = "none"'):
    text = f'title = "A <b>title"\nquestion = "Why?"\nlink = "{link}"\nexplanation = "Because."\n'
    (folder / f"{name}.toml").write_text(text + more)


@pytest.fixture
def command(monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["sampling-lab", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            launcher.main()
        return ending.value.code, "".join(capsys.readouterr())

    return run


@pytest.fixture
def own(monkeypatch, tmp_path):
    """A lecturer's folder, and no built-in lessons."""
    (folder := tmp_path / "own").mkdir()
    monkeypatch.setenv("SAMPLING_LAB_LESSONS", str(folder))
    monkeypatch.setattr(lessons, "SITE", tmp_path)
    return folder


def test_every_built_in_lesson_gets_a_page_with_a_slider(command, monkeypatch, tmp_path):
    two_stops = partial(Patience, allows_more=lambda stops: stops < 2)
    monkeypatch.setattr(lesson_page, "Patience", two_stops)
    assert command("export", tmp_path / "a" / "site")[0] == 0
    index = (tmp_path / "a/site/index.html").read_text("utf-8")
    names = re.findall(r'<h2><a href="lesson-(.*?)\.html"', index)
    assert names == list(lessons.lesson_files())
    assert index.count('src="data:image/webp') == len(names)
    for name in names:
        file = (tmp_path / f"a/site/lesson-{name}.html").read_bytes()
        assert contents_of(file)["slider"]["label"] in {"Step size", "Scale", "Draws", "Steps"}
        assert not re.search(rb'(href|src)="(/|\w+://)', file)


def test_a_lesson_that_cannot_be_played_says_why_everywhere(command, own, tmp_path):
    (own / "a.toml").write_text("title = ")
    write_lesson(own, "b", "/?target=formula&density=exp(")
    write_lesson(own, "c", "/compare?view=dimension")
    write_lesson(own, "d", "/lessons")
    write_lesson(own, "index", "/?steps=20&stepsize=2&algorithm=gibbs", 'slider = "chain"')
    status, said = command("export", tmp_path / "site", "--app", "https://lab.test/course/")
    assert status == 1
    assert said.endswith("their pages say why: a, b.\n")
    pages = {path.stem: html.unescape(path.read_text("utf-8")) for path in tmp_path.glob("site/*")}
    for name, words in (("a", "cannot be read"), ("b", "cannot be played"), ("c", "no animation")):
        assert all(words in text for text in (said, pages["index"], pages[f"lesson-{name}"]))
    assert "no animation" in pages["lesson-d"]
    assert "Because." in pages["lesson-c"]
    assert 'href="https://lab.test/course/compare?view=dimension"' in pages["lesson-c"]
    for words in ("stepsize", "needs two or more", "chains"):
        stop = contents_of((tmp_path / "site/lesson-index.html").read_bytes())["stops"][0]
        assert words in said
        assert words in " ".join(stop["warnings"])


def test_only_an_exports_own_files_are_replaced_or_removed(command, own, tmp_path):
    site = tmp_path / "site"
    for name in ("old", "edited", "50% #1"):
        write_lesson(own, name)
    assert command("export", site)[0] == 0
    (site / "notes.html").write_text("mine")
    (site / "copy.html").write_bytes((site / "lesson-old.html").read_bytes())
    edited = site / "lesson-edited.html"
    edited.write_bytes(edited.read_bytes().replace(b"Why?", b"How?"))
    before = {path: path.read_bytes() for path in site.iterdir()}

    (own / "old.toml").unlink()
    status, said = command("export", site)
    assert (status, "lesson-edited.html" in said) == (2, True)
    assert {path: path.read_bytes() for path in site.iterdir()} == before

    (own / "edited.toml").unlink()
    status, said = command("export", site)
    assert (status, "lesson-old.html: removed" in said) == (0, True)
    assert set(site.iterdir()) == before.keys() - {site / "lesson-old.html"}
    (href,) = re.findall(r'<a href="(.*?)"', (site / "index.html").read_text("utf-8"))
    assert ("#" in href, (site / unquote(href)).exists()) == (False, True)


def test_bad_arguments_are_explained(command, own, tmp_path, monkeypatch):
    (file := tmp_path / "index.html").write_text("mine")
    for arguments, words in (
        ((), "FOLDER"),
        (("",), "empty"),
        ((file,), "is a file"),
        ((file / "site",), "cannot be written"),
        ((tmp_path,), "did not write"),
        ((tmp_path / "site", "--app", "lab.test"), "https://"),
    ):
        status, said = command("export", *arguments)
        assert (status, words in said) == (2, True), said
    assert file.read_text() == "mine"
    monkeypatch.setenv("SAMPLING_LAB_LESSONS", str(tmp_path / "missing"))
    assert "not a folder" in command("export", tmp_path / "site")[1]
    assert not (tmp_path / "site").exists()


def test_the_help_covers_both_uses(command, monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_ADDRESS", "127.0.0.1")  # so that it is undone afterwards
    status, said = command("--help")
    assert (status, "export FOLDER" in said, "--server.port" in said) == (0, True, True)
    assert "SAMPLING_LAB_LESSONS" in command("export", "--help")[1]


def tags_in(text):
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(text)
    return found


def test_markdown_and_tex_are_rendered():
    text = "# Why\n**So** $\\frac{a_1}{b_1} < \\LaTeX$\n\n$$\n\\sqrt n\n$$\n\n| a |\n|---|\n| 1 |"
    prose = Prose()
    tags = {tag for tag, _ in tags_in(prose.blocks(text))}
    assert {"h3", "strong", "mfrac", "msqrt", "table"} <= tags
    assert prose.problems == []


@pytest.mark.parametrize(
    ("text", "problems"),
    [
        ("<script>alert(1)</script> <img src=x> [a](javascript:alert(1))", 0),
        ("![<img src=x>](http://lab.test/a.png)", 1),
        (r"$\text{<img src=x>}$ $\operatorname{<img>}$", 0),
        (r"$\unknown{<img src=x>}$", 1),
        (r"$\href{javascript:alert(1)}{a}$", 1),
    ],
)
def test_nothing_in_a_lessons_text_runs_or_loads(text, problems):
    prose = Prose()
    for rendered in (prose.blocks(text), prose.line(text)):
        for tag, attributes in tags_in(rendered):
            assert tag in {"p", "em", "code"} or tag.startswith("m")
            assert not {"src", "href"} & attributes.keys()
    assert len(prose.problems) == problems
