import ast
import math
import pickle
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sampling_core as sc
from sampling_core.notation.functions import FUNCTIONS, OPERATIONS


@pytest.mark.parametrize(
    ("text", "x", "log_density"),
    [
        ("1/(1+x^2)", 1.5, -math.log(3.25)),
        ("(1 + x**2)**-1", 1.5, -math.log(3.25)),
        ("6x(1-x)", 0.25, math.log(1.125)),
        ("6x(1−x)", 1.5, -math.inf),
        ("x(1-x)^2", 0.25, math.log(0.25 * 0.75**2)),
        ("exp(-x^2)", 2, -4),
        ("e^-x^2", 2, -4),
        ("2^3^x", 2, 9 * math.log(2)),
        ("8/2/x", 2, math.log(2)),
        ("9-2-x", 2, math.log(5)),
        ("exp(-1e-2x^2)", 10, -1),
        ("x^(-ln(x))", 2, -(math.log(2) ** 2)),
        ("pow(t, 2) sin(pi t)", 0.5, math.log(0.25)),
        ("1.5^(A-1) exp(-1.5)/gamma(A) * sin(pi*A)^2", 2.5, -1.1764852083106727),
        # Values that no float can hold.
        ("exp(-x^2/2)", 60, -1800),
        ("x^900 * (1-x)^600", 0.6, -1009.5175005138847),
        ("exp(-x) + 2 exp(-x)", 5000, math.log(3) - 5000),
        ("3 exp(-x) - exp(-x)", 5000, math.log(2) - 5000),
        ("1/cosh(x)", 1000, math.log(2) - 1000),
        ("1/gamma(x)", 500, -math.lgamma(500)),
        # Signs.
        ("(x-1)(x-2) exp(-x)", 0, math.log(2)),
        ("x^3 exp(-x)", -1, -math.inf),
        ("x^2 exp(-x)", 0, -math.inf),
        ("x^0 exp(-x)", 0, 0),
        ("sqrt(x) exp(-x)", -1, -math.inf),
        ("1/x", 0, -math.inf),
    ],
)
def test_values(text, x, log_density):
    assert sc.formula(text).log_density(x) == pytest.approx(log_density, rel=1e-12)


def test_support_log_and_arrays():
    target = sc.formula("log(x) - x", support=(1, 3), log=True)
    expected = [-math.inf, -1, math.log(2) - 2, -math.inf]
    assert target.log_density([0.5, 1, 2, 3.5]) == pytest.approx(expected)
    assert isinstance(target.log_density(2), float)


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("1/(1+x^2)", r"\frac{1}{1 + x^{2}}"),
        ("1/2x", r"\frac{1}{2}\,x"),
        ("2*3^x", r"2 \cdot 3^{x}"),
        ("(-x)^2", r"\left(-x\right)^{2}"),
        ("log(x)^2", r"\left(\ln{\left(x\right)}\right)^{2}"),
        ("sin(x)^2", r"\sin^{2}{\left(x\right)}"),
        ("-x^2", r"-x^{2}"),
        ("1-(x-2)", r"1 - \left(x - 2\right)"),
        ("(1/x)^2", r"\left(\frac{1}{x}\right)^{2}"),
        ("exp(-abs(x))", r"e^{-\left|x\right|}"),
        ("(0 < x <= 1) x", r"\mathbf{1}{\left[0 < x \le 1\right]}\,x"),
        ("1e-9 sqrt(x)", r"1 \times 10^{-9}\,\sqrt{x}"),
    ],
)
def test_the_echo_shows_how_it_was_read(text, latex):
    assert sc.formula(text).latex == rf"p(x) \propto {latex}"


def test_the_echo_gives_each_condition_a_line():
    rows = r"x & 0 < x < 1 \\ & \text{and }(y < 0\text{ or }y > 1) \\ 0 &"
    assert rows in sc.formula("x, 0<x<1, y<0 or y>1").latex


def test_built_in_formulas_are_tidied():
    assert sc.target("cauchy").latex == sc.formula("1/(1+x^2)").latex
    assert sc.target("beta").latex == sc.formula("6x(1-x)").latex
    assert sc.target("normal", mean=-2).latex == sc.formula("exp(-(x+2)^2/2)").latex


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (" ", "empty"),
        ("exp(-x^2", "never closes"),
        ("exp(-x))", "never opened"),
        ("x +", "stops after “\\+”"),
        ("x * / 2", "character 5"),
        ("1 000 x", "Put an operator"),
        ("exp -x", "needs brackets"),
        ("exp(-0,5*x^2)", "decimals with a point"),
        ("0,5*x", "decimals with a point"),
        ("exp(-k*x^2)", "“k” is unknown"),
        ("exp(-x2/2)", "run together"),
        ("epx(-x)", "no function called “epx”. Did you mean “exp”"),
        ("__import__('os')", "“'” cannot be used"),
        ("x.__class__", "“.” cannot be used"),
        ("9^9^9^9 * x", "overflows"),
        ("x + 1/0", "undefined"),
        ("x + log(-1)", "undefined"),
        ("1e999 x", "too large"),
        ("1e-999 x", "too small"),
        ("x+" * 2000 + "x", "shorten it to 4,000"),
        ("-" * 400 + "x", "more than 60 operations"),
        (3, "A formula is text"),
    ],
    ids=lambda each: str(each)[:20],
)
def test_refusals_name_the_cause(text, words):
    with pytest.raises(sc.SamplingError, match=words):
        sc.formula(text)


@pytest.mark.parametrize(
    "support", [(1, 1), (2, 1), (0, math.nan), (0,), 3, ("a", "b"), (0, 1e300), (1, 1 + 1e-14)]
)
def test_a_bad_support_is_refused(support):
    with pytest.raises(sc.SamplingError, match="support"):
        sc.formula("1", support)


def test_the_core_cannot_run_text_and_does_not_know_the_app():
    forbidden = {"eval", "exec", "lambdify", "sympify", "streamlit", "plotly", "sampling_ui"}
    used = set()
    for path in Path(sc.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            names = [getattr(node, field, None) for field in ("id", "attr", "module", "name")]
            used |= {name.split(".")[0] for name in names if isinstance(name, str)}
    assert "numpy" in used
    assert not used & forbidden


def test_a_compiled_formula_holds_nothing_typed_but_numbers():
    function = sc.formula("exp(-input^2) sin(2 input)").log_p.unguarded
    code = function.__code__
    assert set(code.co_names) <= set(OPERATIONS)
    assert "input" not in code.co_varnames
    assert all(each is None or isinstance(each, float) for each in code.co_consts)
    assert function.__globals__["__builtins__"] == {}


def test_a_run_can_be_pickled():
    run = sc.sample(sc.formula("exp(-x^4)"), "independence", steps=10, seed=1)
    copy = pickle.loads(pickle.dumps(run))
    assert copy.target == run.target
    assert copy.exact_acceptance_rate == run.exact_acceptance_rate


UNARY = [name for name, function in FUNCTIONS.items() if function.arity == 1]
FORMULAS = st.recursive(
    st.sampled_from(["x", "x", "2", "0.5", "3", "pi", "0"]),
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds("{}({})".format, st.sampled_from([*UNARY, "-"]), inner)
        | st.builds("{}({}, {})".format, st.sampled_from(["min", "max", "beta"]), inner, inner)
    ),
    max_leaves=8,
)


def read_or_none(text):
    try:
        return sc.formula(text)
    except sc.SamplingError:
        return None


@settings(max_examples=400)
@given(FORMULAS, st.sampled_from([-2.7, -0.4, 0.3, 1.7, 4.1]))
def test_the_sampler_and_the_plot_see_the_same_density(text, x):
    if target := read_or_none(text):
        on_array = float(target.log_p.over(np.array([x]))[0])
        assert np.exp(min(target.log_p.at(x), 700)) == pytest.approx(
            np.exp(min(on_array, 700)), rel=1e-6, abs=1e-9, nan_ok=True
        )


@settings(max_examples=120)
@given(FORMULAS)
def test_any_formula_is_sampled_or_refused(text):
    try:
        run = sc.sample(sc.formula(text), steps=30, seed=1)
    except sc.SamplingError:
        return
    assert np.isfinite(run.target.log_density(run.draws)).all()
    assert run.exact_acceptance_rate is None or 0 <= run.exact_acceptance_rate <= 1
