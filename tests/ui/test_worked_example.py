"""The sampler that docs/architecture.md adds works, with no more changes than it lists."""

import re
import sys
from types import ModuleType

import pytest

import sampling_core as sc
from sampling_core.samplers.catalogue import SAMPLERS
from tests.core.test_every_sampler import check_invariance
from tests.ui.reading import widget
from tools.serving import ROOT


@pytest.fixture
def bactrian(monkeypatch):
    text = (ROOT / "docs" / "architecture.md").read_text()
    files = re.findall(r"`(\S+/bactrian)\.py`.*?```python\n(.*?)```", text, re.DOTALL)
    assert len(files) == 2
    for path, source in files:
        module = ModuleType(path.replace("/", "."))
        monkeypatch.setitem(sys.modules, module.__name__, module)
        exec(source, vars(module))  # noqa: S102 (it is the project's own manual)
    monkeypatch.setitem(
        SAMPLERS, "bactrian", sys.modules["sampling_core.samplers.bactrian"].SAMPLER
    )


def test_it_passes_the_shared_test(bactrian):
    check_invariance("bactrian")


@pytest.mark.parametrize("density", ["exp(-x^2)", "exp(-x^2 - y^2 - z^2/100)"])
def test_the_app_offers_and_draws_it(bactrian, open_link, density):
    app = open_link(target="formula", density=density, log=0, algorithm="bactrian", steps=50)
    assert not app.error
    assert widget(app, "Algorithm").value == "bactrian"
    assert app.scenes[-1].title == "Bactrian walk"
    assert sc.sample(sc.formula(density), "bactrian", steps=500, seed=1).acceptance_rate > 0.2
