"""Long settings: how they are packed into a link, and what a page does with one."""

import base64
import hashlib
import random
import tracemalloc
import zlib
from urllib.parse import parse_qsl, urlencode, urlsplit

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sampling_core import SamplingError
from sampling_ui.exports.sharing import embedding, link_to
from sampling_ui.links.lessons import read_lesson
from sampling_ui.links.packing import pack_of, query_of, unpack, with_unpacked
from tests.ui.reading import errors, link, widget

CHANCE = random.Random(1)
PAGES = [f"Страница_{index}" for index in range(100)]
AT_THE_LIMITS = {
    "data": "\n".join(f"{CHANCE.gauss(0, 1):.18e}" for _ in range(10_000)),
    "matrix": "\n".join(", ".join(f"{CHANCE.random():.18e}" for _ in PAGES) for _ in PAGES),
    "web": "\n".join(f"{page} -> {', '.join(CHANCE.sample(PAGES, 100))}" for page in PAGES),
    "density": "".join(chr(CHANCE.randrange(0x1D400, 0x1D7FF)) for _ in range(4000)),
}
COUNTS = " ".join(["3", "5", "4"] * 500)


def settings_in(address):
    parts = urlsplit(address)
    query = dict(parse_qsl(parts.query, keep_blank_values=True))
    if "packed" not in query:
        return query
    return with_unpacked(query, unpack(parts.fragment, query["packed"]))


def forged(data):
    fragment = "v1." + base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip("=")
    return fragment, hashlib.sha256(data).hexdigest()[:12]


@pytest.mark.parametrize("name", AT_THE_LIMITS)
def test_the_longest_input_fits_in_a_link_with_a_short_request(name):
    settings = {"seed": "4", name: AT_THE_LIMITS[name], "start": ""}
    address = link_to("https://lab.example/page", settings)
    assert len(address.partition("#")[0]) < 100
    assert settings_in(address) == settings
    assert "start=&amp;embed=true#v1." in embedding(address)


@given(st.lists(st.tuples(st.text(max_size=30), st.integers(1, 300)), max_size=5))
def test_any_texts_come_back_and_leave_the_query_short(texts):
    settings = {f"text_{index}": text * times for index, (text, times) in enumerate(texts)}
    address = link_to("https://lab.example/", settings)
    assert len(urlsplit(address).query) < 4000
    assert settings_in(address) == settings


def test_a_short_link_is_not_packed():
    settings = {"model": "normal", "data": "1 " * 1200}
    assert link_to("http://lab.example/", settings) == f"http://lab.example/?{urlencode(settings)}"


def test_the_format_is_the_documented_one():
    assert unpack(*forged('{"data":"1 2","density":"θ"}'.encode())) == {
        "data": "1 2",
        "density": "θ",
    }


def test_a_link_that_is_cut_or_changed_anywhere_is_refused():
    pack = pack_of({"data": COUNTS})
    for at in range(len(pack.fragment)):
        with pytest.raises(SamplingError, match="incomplete" if at > 2 else "link is"):
            unpack(pack.fragment[:at], pack.checksum)
    for at in range(3, len(pack.fragment) - 1):  # the last letter has bits to spare
        other = "B" if pack.fragment[at] == "A" else "A"
        changed = pack.fragment[:at] + other + pack.fragment[at + 1 :]
        try:
            outcome = unpack(changed, pack.checksum)
        except SamplingError:
            continue
        assert outcome == pack.settings
    assert unpack(f"{pack.fragment}).", pack.checksum) == pack.settings


@pytest.mark.parametrize(
    ("fragment", "checksum", "words"),
    [
        (forged(b'{"a": "1"}')[0], "another", "damaged"),
        (*forged(b'{"a": 1}'), "damaged"),
        (*forged(b'{"a": "\\ud800"}'), "damaged"),
        (*forged(b'{"a": "\xff"}'), "damaged"),
        (*forged(b"[" * 100_000), "damaged"),
        ("v1.é", "", "damaged"),
        ("v2.AAAA", "", "newer version"),
    ],
    ids=range(7),
)
def test_a_fragment_that_the_app_did_not_write_is_refused(fragment, checksum, words):
    with pytest.raises(SamplingError, match=words):
        unpack(fragment, checksum)


def test_unpacking_stops_at_its_bound():
    bomb = forged(b" " * 40_000_000)
    tracemalloc.start()
    with pytest.raises(SamplingError, match="over 4 MB"):
        unpack(*bomb)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 15e6


def test_a_page_shows_nothing_until_the_fragment_has_come(open_link):
    pack = pack_of({"data": COUNTS})
    app = open_link("posterior", **query_of({"model": "poisson", "data": COUNTS}))
    assert (app.scenes, len(app.text_area), errors(app)) == ([], 0, "")
    _, request = app.session_state["fragment_request"]
    app.session_state["fragment"] = {"found": {"request": request, "fragment": ""}}
    assert "incomplete" in errors(app.run())
    assert app.scenes == []
    app.session_state["fragment"] = {"found": {"request": request, "fragment": pack.fragment}}
    assert widget(app.run(), "Observations").value == COUNTS
    assert app.scenes[-1]
    assert (link(app)["packed"], "data" in link(app)) == (pack.checksum, False)


def test_a_control_that_is_first_drawn_after_a_second_run_has_its_value(open_link):
    app = open_link("markov_chains", chain="web", web="A -> B", damping=0.5).run()
    assert widget(app, "Links").proto.default == "A -> B"
    assert widget(app, "Chain").proto.default == 1
    assert widget(app, "Damping").value == 0.5


def test_what_no_link_can_hold_is_said_and_is_kept_out_of_the_query(open_link):
    app = open_link("markov_chains")
    text = base64.b64encode(CHANCE.randbytes(800_000)).decode()
    widget(app, "Start").set_value(text).run()
    assert "too long for a link" in app.warning[0].value
    assert widget(app, "Start").value == text
    assert len(urlencode(link(app))) < 1000


@pytest.mark.parametrize("is_packed", [True, False])
def test_a_lesson_may_have_long_settings(open_link, monkeypatch, tmp_path, is_packed):
    monkeypatch.setenv("SAMPLING_LAB_LESSONS", str(tmp_path))
    settings = {"model": "poisson", "data": COUNTS}
    address = link_to("/posterior", settings) if is_packed else f"/posterior?{urlencode(settings)}"
    path = tmp_path / "zz.toml"
    path.write_text(f'title="A"\nquestion="B"\nexplanation="C"\nlink="{address}"')
    assert read_lesson(path).settings == settings
    query = open_link("lessons").main.get("page_link")[-1].proto.query_string
    assert len(query) < 100
    assert widget(open_link("posterior", **dict(parse_qsl(query))), "Observations").value == COUNTS
