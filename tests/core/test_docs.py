import re
from pathlib import Path

import pytest

import sampling_core as sc
from sampling_core.notation.conventions import DENSITIES, ON_THE_BOARD
from sampling_core.notation.functions import FUNCTIONS
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.samplers.mistakes import MISTAKES
from sampling_core.targets.built_in import ALL_TARGETS

ROOT = Path(__file__).parents[2]


def read(name):
    return (ROOT / name).read_text("utf-8")


@pytest.mark.parametrize("page", ["README.md", "docs/python-api.md"])
def test_the_example_runs(page, capsys):
    (code,) = re.findall(r"```python\n(.*?)```", read(page), re.DOTALL)
    exec(code, {})  # noqa: S102
    assert len(capsys.readouterr().out.splitlines()) == 2


def test_every_target_is_listed_with_its_defaults():
    rows = {
        line.split("`")[1]: line
        for line in read("docs/settings.md").splitlines()
        if line.startswith("| `")
    }
    for name, entry in ALL_TARGETS.items():
        for parameter in entry.parameters:
            assert f"`{parameter.name}` {parameter.default:g}" in rows[name]


def test_every_function_is_listed():
    listed = set(re.findall(r"`([\w.]+)", read("docs/formulas.md")))
    names = {
        name.rpartition(".")[2] if name.endswith((".cdf", ".sf")) else name for name in DENSITIES
    }
    assert {*FUNCTIONS, *names, *ON_THE_BOARD} <= listed


def test_every_sampler_and_mistake_is_listed():
    text = read("docs/samplers.md")
    for name, entry in SAMPLERS.items():
        steps = entry.steps_for(sc.target("banana"))
        assert re.search(rf"^\| `{name}` \|.*\| {steps}\b", text, re.MULTILINE)
        assert all(f"`{each.name}`" in text for each in entry.parameters)
    assert all(f"| `{name}` |" in text for name in MISTAKES)
