import ast
import gc
import math
import pickle
import weakref
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import sampling_core as sc
from sampling_core.foundations.caching import cached
from sampling_core.samplers.catalogue import SAMPLERS

ROOT = Path(__file__).parents[2]
POSITIVE = (0, math.inf)


def normal(x):
    return -np.dot(x, x) / 2


def gamma_3(x):
    return 2 * math.log(x) - x


def refusal(target, *arguments, **settings):
    with pytest.raises(sc.SamplingError) as caught:
        sc.sample(target, *arguments, seed=1, **settings)
    return caught.value


@pytest.mark.parametrize(
    ("arguments", "names", "support"),
    [
        ({}, "x", (-math.inf, math.inf)),
        ({"names": "rate", "support": np.array([0, 1])}, "rate", (0, 1)),
        ({"dimensions": 2, "support": (0, 1)}, "x y", ((0, 1), (0, 1))),
        ({"support": [(0, 1), (2, 3), (4, 5)]}, "x1 x2 x3", ((0, 1), (2, 3), (4, 5))),
        ({"names": ["a", "b"], "support": [None, (0, 1)]}, "a b", ((-math.inf, math.inf), (0, 1))),
    ],
)
def test_the_space_follows_from_the_arguments(arguments, names, support):
    target = sc.density(normal, **arguments)
    assert (target.variables, target.support) == (tuple(names.split()), support)
    assert isinstance(target, sc.JointTarget if " " in names else sc.Target)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"dimensions": 101}, "at most 100 dimensions"),
        ({"names": [f"a{i}" for i in range(101)]}, "at most 100 dimensions"),
        ({"dimensions": 0}, "from 1 to 100"),
        ({"dimensions": 2.5}, "whole number"),
        ({"dimensions": 3, "names": ["a", "b"]}, "names has 2"),
        ({"dimensions": 3, "support": [(0, 1), (0, 1)]}, "support has 2 pairs"),
        ({"support": (1, 0)}, "lower end"),
        ({"support": ()}, "two numbers"),
        ({"names": ["theta", "θ"]}, "distinct"),
        ({"names": ["a", 2]}, "must be text"),
        ({"names": ["a\nb"]}, "one line"),
        ({"names": {"a", "b"}}, "must be a list"),
        ({"log_p": 3.0}, "without calling it"),
        ({"log_p": "-x^2"}, "sc.formula"),
        ({"log_p": stats.norm()}, "a target as it is"),
        ({"log_p": lambda x, y: 0}, r"one argument.*\(x, y\)"),
        ({"gradient": lambda: 0}, "gradient must take one argument"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(sc.SamplingError, match=message):
        sc.density(**{"log_p": normal} | arguments)


def test_a_bare_function_is_told_to_be_wrapped():
    assert "sc.density(log_p)" in str(refusal(normal))


def test_names_stay_text_in_latex():
    latex = sc.density(normal, names=["mu", r"}\href{$%"]).latex
    assert latex.startswith(r"\ln p({\mu}, \text{\}\textbackslash{}href\{\$\%}) = \text{normal}(")


def test_the_function_gets_a_float_or_an_array_of_its_own_inside_the_support():
    def on_line(x):
        assert type(x) is float
        assert 1 <= x <= 2
        return -x

    def on_plane(x):
        assert ((x >= 1) & (x <= 2)).all()
        value = -x.sum()
        x[:] = 99
        return value

    for log_p, dimensions in ((on_line, 1), (on_plane, 2)):
        run = sc.sample(sc.density(log_p, dimensions, support=(1, 2)), "mala", steps=50, seed=1)
        assert run.record.log_p_current == pytest.approx(-run.record.current.sum(axis=-1))


@pytest.mark.parametrize(
    "value", [-2, np.float32(-2), np.int64(-2), np.array([-2.0]), Fraction(-2)]
)
def test_any_kind_of_real_number_will_do(value):
    found = sc.density(lambda x: value).log_p.at(0.5)
    assert (type(found), found) == (float, -2)


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (math.inf, "+inf"),
        (None, "None"),
        ("-2", "the text “-2”"),
        ((-1) ** 0.5, "a complex number"),
        (np.complex128(1), "a complex number"),
        (True, "the truth value"),
        (np.True_, "the truth value"),
        (np.zeros(3), "3 numbers"),
        ((0.0, np.zeros(3)), "“(0.0, array([0., 0., 0.]))”, of type tuple"),
    ],
)
def test_any_other_value_is_refused(value, message):
    said = str(refusal(sc.density(lambda x: value)))
    assert f"of test_python_functions.py) returned {message}" in said
    assert " at x = " in said


@pytest.mark.parametrize(
    ("log_p", "dimensions", "cause", "parts"),
    [
        (gamma_3, 1, ValueError, ["at x = -", "“return 2 * math.log(x) - x”", "Give support="]),
        (lambda x: math.gamma(200 + x * x), 1, OverflowError, ["math.lgamma"]),
        (lambda x: x[0], 1, TypeError, ["it is given a float", "dimensions="]),
        (lambda x: x[2], 2, IndexError, ["at (x, y) = (", "indexed from 0"]),
        (lambda x: math.sin(x), 9, TypeError, [", …)", "NumPy's functions"]),
        (lambda x: stats.norm.logpdf(x, mean=0), 1, TypeError, ["of test_python_functions.py"]),
    ],
)
def test_an_exception_is_explained_and_chained(log_p, dimensions, cause, parts):
    error = refusal(sc.density(log_p, dimensions))
    assert type(error.__cause__) is cause
    assert [each for each in (f"raised {cause.__name__}", *parts) if each not in str(error)] == []


def test_a_broken_function_is_soon_given_up_on():
    calls = []
    assert "returned None" in str(refusal(sc.density(calls.append)))
    assert len(calls) < 1000


def test_an_error_in_the_search_reaches_the_user_and_is_not_remembered():
    data = {}
    target = sc.density(lambda x: normal(x) if x < 1 else data["missing"] + normal(x))
    assert "raised KeyError" in str(refusal(target, steps=1, start=-3, step_size=0.01))
    data["missing"] = 0
    assert sc.sample(target, steps=500, seed=1).draws.max() > 1


def logistic(slope):
    chance = 1 / (1 + math.exp(-slope))
    return 3 * math.log(chance) + math.log(1 - chance)


@pytest.mark.parametrize(
    "log_p",
    [
        lambda x: x - math.exp(x),  # overflows
        lambda x: math.log(math.exp(-x * x)),  # takes the log of 0
        lambda x: -x - 1 / math.exp(x),  # divides by 0
        lambda x: np.exp(x) - 2 * np.exp(x) + x,  # NaN
        logistic,  # 1 - chance rounds to 0
    ],
)
def test_arithmetic_that_fails_beyond_the_mass_counts_as_zero_density(log_p):
    target = sc.density(log_p)
    assert sc.sample(target, step_size=2000, steps=50, seed=1).warnings == ()
    assert target.log_density([-1e100, 1e100]).max() < -1e99


def test_a_lone_bad_point_counts_as_zero_density():
    assert sc.density(gamma_3, support=POSITIVE).log_density(0) == -math.inf
    assert sc.density(lambda x: -math.inf if x < 0 else gamma_3(x)).log_density(0) == -math.inf
    planck = sc.density(lambda x: 3 * math.log(x) - math.log(math.exp(x) - 1), support=POSITIVE)
    assert sc.sample(planck, steps=5, seed=1).warnings == ()
    assert planck.log_density(1e-30) == -math.inf


@pytest.mark.parametrize(
    "log_p", [lambda x: 2 * np.log(x) - x, lambda x: normal(x) + 0 * math.exp(709 + x)]
)
def test_nan_or_overflow_beside_the_mass_is_warned_of(log_p):
    (warning,) = sc.sample(sc.density(log_p), steps=300, seed=1).warnings
    assert "undefined" in warning


@pytest.mark.parametrize(
    "arguments",
    [
        (lambda x: math.exp(-x * x),),
        (lambda x: 1 / (1 + x @ x) ** 3, 3),
        (lambda x: x * math.exp(-x), 1, None, POSITIVE),
        (lambda x: gamma_3(x) if x > 0 else 0,),
    ],
)
def test_a_density_in_place_of_its_log_is_refused(arguments):
    assert "return its log" in str(refusal(sc.density(*arguments)))


def test_a_log_density_with_the_wrong_sign_is_called_improper():
    run = sc.sample(sc.density(lambda x: x * x / 2), "tempering", steps=5, seed=1)
    assert "improper" in run.warnings[0]


def test_on_a_bounded_support_it_can_only_be_warned_of():
    (warning,) = sc.sample(sc.density(lambda x: x * (1 - x), support=(0, 1)), steps=9).warnings
    assert "return its log" in warning
    for log_p in (lambda x: 0, lambda x: x, lambda x: math.log(x * (1 - x)) + 50):
        assert sc.density(log_p, support=(0, 1)).density.cautions == ()


def test_a_function_that_does_not_repeat_itself_is_refused():
    random = np.random.default_rng(0)
    assert "same value" in str(refusal(sc.density(lambda x: normal(x) + random.normal()), "slice"))


def test_the_defaults_follow_data_that_has_changed():
    centre = [0.0]
    target = sc.density(lambda x: normal(x - centre[0]))
    for centre[0] in (0.0, 500.0):
        assert sc.sample(target, steps=1, seed=1).draws.item() == pytest.approx(centre[0], abs=5)


def test_finding_no_density_is_not_remembered_once_the_data_is_mended():
    data = [math.nan]
    target = sc.density(lambda x: -abs(x - data[0]))
    assert "everywhere it was tried" in str(refusal(target))
    data[0] = 0.0
    assert sc.sample(target, steps=5, seed=1).warnings == ()


@pytest.fixture(scope="module")
def gamma():
    return sc.density(gamma_3, support=POSITIVE)


@pytest.mark.parametrize("algorithm", SAMPLERS)
def test_every_sampler_runs_and_nothing_is_called_exact(gamma, algorithm):
    run = sc.sample(gamma, algorithm, steps=30, seed=1)
    assert run.draws.min() > 0
    assert run.draws.std() > 0
    assert run.exact_acceptance_rate is None
    said = [each.startswith("No gradient was given") for each in run.warnings]
    assert said == [True] * run.sampler.needs_gradient
    with pytest.raises(sc.SamplingError, match="no exact answers for a Python function"):
        _ = gamma.exact


def test_a_hundred_dimensions():
    target = sc.density(normal, 100, gradient=np.negative)
    run = sc.sample(target, "nuts", steps=20, seed=1)
    assert (run["x100"].shape, run.warnings) == ((1, 20), ())
    assert run.draws.std() == pytest.approx(1, abs=0.15)


def test_every_variable_reaches_arviz():
    run = sc.sample(sc.density(normal, names=["draw", "a[1]"]), steps=5, seed=1)
    posterior = run.to_arviz().posterior
    assert np.array_equal(posterior["draw_"], run["draw"])
    assert np.array_equal(posterior["a[1]"], run["a"][..., 0])


def test_the_target_can_be_pickled(gamma):
    assert pickle.loads(pickle.dumps(gamma)).log_density(1.0) == -1


def test_no_cache_keeps_a_function_alive():
    def log_p(x):
        return normal(x)

    target, alive = sc.density(log_p), weakref.ref(log_p)
    sc.sample(target, "gibbs", steps=2)
    cached(lambda first, second: 0)(0, target)
    del target, log_p
    gc.collect()
    assert alive() is None


def test_the_app_cannot_reach_python_densities():
    """Text that a viewer types must never get to a place where it would be called."""
    folders = (ROOT / "sampling_ui", ROOT / "pages")
    files = [ROOT / "app.py", *(path for folder in folders for path in folder.rglob("*.py"))]
    assert len(files) > 50
    assert [path.name for path in files if reaches_density(path.read_text("utf-8"))] == []
    for code in (
        "import sampling_core as sc\nsc.density(f)",
        "from sampling_core import density as d",
        "from sampling_core.targets.python.function import PythonFunction",
        "import sampling_core.targets.python.function",
    ):
        assert reaches_density(code)


def reaches_density(code):
    if "sampling_core" not in code or not ("density" in code or "python" in code):
        return False
    nodes = list(ast.walk(ast.parse(code)))
    imported = {
        each.asname or each.name: f"{getattr(node, 'module', '')}.{each.name}".lstrip(".")
        for node in nodes
        if isinstance(node, ast.Import | ast.ImportFrom)
        for each in node.names
    }
    used = [
        f"{imported[node.value.id]}.{node.attr}"
        for node in nodes
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in imported
    ]
    return any(
        name.startswith("sampling_core") and (name.endswith(".density") or ".python" in name)
        for name in (*imported.values(), *used)
    )
