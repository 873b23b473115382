"""A search for a class's name should find one class."""

import re
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_no_class_name_is_defined_twice():
    homes = defaultdict(list)
    for package in ("sampling_core", "sampling_ui"):
        for path in (ROOT / package).rglob("*.py"):
            for name in re.findall(r"^class (\w+)", path.read_text("utf-8"), re.MULTILINE):
                homes[name].append(path.relative_to(ROOT).as_posix())
    assert homes["Target"] == ["sampling_core/targets/target.py"]
    repeated = {name: at for name, at in homes.items() if len(at) > 1}
    assert not repeated
