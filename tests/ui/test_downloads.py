"""The server's side of a download, with the test in the browser's place."""

import json

import pytest

import sampling_core as sc
from sampling_ui.exports.downloads import PART_BYTES
from sampling_ui.shell import chain_result
from tests.ui.reading import as_csv


def message_in(app):
    (receiver,) = (
        each for each in app.get("bidi_component") if each.proto.component_name == "downloads"
    )
    header, _, part = receiver.proto.bytes.partition(b"\n")
    return header and json.loads(header), part


def answer(app, header, received, done=False):
    receipt = {"ticket": header["ticket"], "received": received, "done": done}
    app.session_state["downloads"] = {"receipt": receipt}
    return message_in(app.run())


def order_the_csv(app):
    header, part = message_in(next(e for e in app.button if "CSV" in e.label).click().run())
    while header["size"] is None and not header["failure"]:
        header, part = answer(app, header, 0)
    return header, part


def test_a_part_is_sent_until_it_is_received_and_then_nothing_is_kept(open_link):
    app = open_link(target="normal", step_size=1, steps=10_000, show="export")
    header, first = order_the_csv(app)
    assert len(first) == PART_BYTES
    assert answer(app, header, 0)[1] == first
    _, second = answer(app, header, PART_BYTES)
    assert first + second == as_csv(sc.sample("normal", step_size=1, steps=10_000, seed=1))
    assert answer(app, header, header["size"], done=True) == (b"", b"")
    assert app.session_state["download_orders"] == []


@pytest.mark.parametrize(
    ("errors", "failure"),
    [
        ([sc.SamplingError("The server is busy.")] * 4, ""),
        ([sc.SamplingError("The server is busy.")] * 5, "The server is busy."),
        ([MemoryError()], "The server failed to make it."),
    ],
)
def test_a_busy_server_tries_again_and_a_failure_is_told(open_link, monkeypatch, errors, failure):
    waiting = list(errors)

    def write(run):
        if waiting:
            raise waiting.pop()
        return b"steps"

    monkeypatch.setattr(chain_result, "csv_parts", write)
    header, part = order_the_csv(open_link(steps=10, show="export"))
    assert (header["failure"], part) == (failure, b"" if failure else b"steps")
