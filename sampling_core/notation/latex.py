"""Write a tree as LaTeX, in the order it was typed, so the echo shows how the text was read."""

import re
from enum import IntEnum

from sampling_core.notation.functions import FUNCTIONS, OPERATIONS
from sampling_core.notation.greek import NAMES, with_letter
from sampling_core.notation.laws import LAWS
from sampling_core.notation.tree import COMPARISONS, TESTS, Apply, Name, Node, Number, is_test

_COMMANDS = NAMES | {"pi": "pi", "inf": "infty"}
_TRIGONOMETRIC = frozenset({"sin", "cos", "tan", "sinh", "cosh", "tanh"})
_ENCLOSURES = {
    "sqrt": (r"\sqrt{", "}"),
    "abs": (r"\left|", r"\right|"),
    "floor": (r"\left\lfloor ", r"\right\rfloor "),
    "ceil": (r"\left\lceil ", r"\right\rceil "),
}

_LONGEST_BESIDE_A_CONDITION = 48  # characters of LaTeX


class _Binding(IntEnum):
    """How tightly a piece holds together. A looser piece in a tighter place gets brackets."""

    SUM = 1
    SIGNED = 2
    PRODUCT = 3
    POWER = 4
    ATOM = 5


def to_latex(node: Node) -> str:
    return _write(node)[0]


def _write(node: Node) -> tuple[str, _Binding]:
    if isinstance(node, Number):
        return _number(node.value)
    if isinstance(node, Name):
        return _name(node.name), _Binding.ATOM
    match node.name, node.arguments:
        case "+" | "-", (left, right):
            return f"{to_latex(left)} {node.name} {_at(_Binding.PRODUCT, right)}", _Binding.SUM
        case name, _ if name in TESTS:
            return rf"\mathbf{{1}}{{\left[{_test(node)}\right]}}", _Binding.ATOM
        case "where", _:
            return rf"\begin{{cases}}{_cases(node)}\end{{cases}}", _Binding.SUM
        case "factorial", (operand,):
            return f"{_at(_Binding.ATOM, operand)}!", _Binding.POWER
        case "choose", (n, k):
            return rf"\binom{{{to_latex(n)}}}{{{to_latex(k)}}}", _Binding.ATOM
        case "bivariate_normal", arguments:
            x, y, mean_x, mean_y, a, b, both = map(to_latex, arguments)
            matrix = rf"\begin{{smallmatrix}}{a} & {both} \\ {both} & {b}\end{{smallmatrix}}"
            given = rf"\text{{mean }}({mean_x}, {mean_y}),\,"
            given += rf"\text{{covariance }}\left({matrix}\right)"
            return rf"\mathrm{{Normal}}({x}, {y} \mid {given})", _Binding.POWER
        case name, (x, *parameters) if name in LAWS:
            # Each parameter is named, since a rate and a scale look alike.
            pairs = zip(LAWS[name].parameters, map(to_latex, parameters), strict=True)
            given = r",\,".join(rf"\text{{{label} }}{{{value}}}" for label, value in pairs)
            return rf"\mathrm{{{LAWS[name].label}}}({to_latex(x)} \mid {given})", _Binding.POWER
        case "neg", (operand,):
            return f"-{_at(_Binding.PRODUCT, operand)}", _Binding.SIGNED
        case "*", (left, right):
            first, second = _at(_Binding.SIGNED, left), _at(_Binding.PRODUCT, right)
            # Side by side, 2·3 would read as 23 and 2·½ as two and a half.
            dot = r" \cdot " if second[0].isdigit() or second.startswith(r"\frac") else r"\,"
            return first + dot + second, _Binding.SIGNED if first[0] == "-" else _Binding.PRODUCT
        case "/", (Apply("neg", (top,)), bottom):
            return "-" + to_latex(Apply("/", (top, bottom))), _Binding.SIGNED
        case "/", (top, bottom):
            return rf"\frac{{{to_latex(top)}}}{{{to_latex(bottom)}}}", _Binding.POWER
        case "^", (Apply(name, (inside,)), Number(power)) if name in _TRIGONOMETRIC and power > 1:
            raised = f"{FUNCTIONS[name].latex}^{{{power:.12g}}}"
            return rf"{raised}{{\left({to_latex(inside)}\right)}}", _Binding.POWER
        case "^", (base, exponent):
            return f"{_at(_Binding.ATOM, base)}^{{{to_latex(exponent)}}}", _Binding.POWER
    return _call(node)


def _test(node: Node, within: str = "") -> str:
    if not (isinstance(node, Apply) and is_test(node)):
        return rf"{to_latex(node)} \ne 0"
    if node.name in COMPARISONS:
        return f" {OPERATIONS[node.name].latex} ".join(map(to_latex, node.arguments))
    match node.name, node.arguments:
        case "and", (Apply("<" | "<=", (_, x)) as below, Apply("<" | "<=" as sign, (same, high))):
            if x == same:  # 0 < x < 1
                return f"{_test(below)} {OPERATIONS[sign].latex} {to_latex(high)}"
    parts = [_test(each, node.name) for each in node.arguments]
    if node.name == "not":
        return rf"\text{{not }}({parts[0]})"
    joined = rf"\text{{ {node.name} }}".join(parts)
    return f"({joined})" if {within, node.name} == {"and", "or"} else joined


def _cases(node: Node) -> str:
    """Write each condition on a line of its own, and under a long value, to fit a sidebar."""
    cases = []
    while isinstance(node, Apply) and node.name == "where":
        test, yes, node = node.arguments
        cases.append((to_latex(yes), _conditions(test)))
    otherwise = to_latex(node)
    if max(len(otherwise), *(len(value) for value, _ in cases)) > _LONGEST_BESIDE_A_CONDITION:
        before, between, last = r"\\ \quad \text{if }", r" \\ \quad \text{and }", r"\quad"
    else:
        before, between, last = "& ", r" \\ & \text{and }", "&"
    rows = (rf" {value} {before}{between.join(tests)} \\" for value, tests in cases)
    return rf"{''.join(rows)} {otherwise} {last} \text{{else}}"


def _conditions(test: Node, within: str = "") -> list[str]:
    """Write the tests that must all hold. A range such as 0 < x < 1 is one of them."""
    written = _test(test, within)
    if isinstance(test, Apply) and test.name == "and" and r"\text{ and }" in written:
        return [each for part in test.arguments for each in _conditions(part, "and")]
    return [written]


def _call(node: Apply) -> tuple[str, _Binding]:
    inside = ", ".join(to_latex(argument) for argument in node.arguments)
    if node.name in _ENCLOSURES:
        opening, closing = _ENCLOSURES[node.name]
        return opening + inside + closing, _Binding.ATOM
    if node.name == "exp" and r"\frac" not in inside:
        return f"e^{{{inside}}}", _Binding.POWER
    # Not an atom: without brackets, the square of ln(x) would read as the log of a square.
    return rf"{OPERATIONS[node.name].latex}{{\left({inside}\right)}}", _Binding.POWER


def _at(least: _Binding, node: Node) -> str:
    text, binding = _write(node)
    return text if binding >= least else rf"\left({text}\right)"


def _number(value: float) -> tuple[str, _Binding]:
    digits, _, exponent = f"{value:.12g}".partition("e")
    text = rf"{digits} \times 10^{{{int(exponent)}}}" if exponent else digits
    if value < 0:
        return text, _Binding.SIGNED
    return text, _Binding.PRODUCT if exponent else _Binding.ATOM


def _name(name: str) -> str:
    if name in _COMMANDS:
        return rf"{{\{_COMMANDS[name]}}}"
    if match := re.fullmatch(r"(.)_([A-Za-z0-9]+)|([^\W\d_]+)\[?(\d+)\]?", name):
        stem, subscript = filter(None, match.groups())
        return f"{{{_name(with_letter(stem))}_{{{subscript}}}}}"
    return name if len(name) == 1 else r"\mathit{" + name.replace("_", r"\_") + "}"
