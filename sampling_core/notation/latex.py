"""Write a tree as LaTeX, in the order it was typed, so the echo shows how the text was read."""

from enum import IntEnum

from sampling_core.notation.functions import COMPARISONS, FUNCTIONS, OPERATIONS
from sampling_core.notation.tree import Apply, Name, Node, Number

_GREEK = frozenset({"alpha", "theta", "lambda", "mu", "nu", "pi", "rho", "sigma", "tau", "phi"})
_TRIGONOMETRIC = frozenset({"sin", "cos", "tan", "sinh", "cosh", "tanh"})
_ENCLOSURES = {
    "sqrt": (r"\sqrt{", "}"),
    "abs": (r"\left|", r"\right|"),
    "floor": (r"\left\lfloor ", r"\right\rfloor "),
    "ceil": (r"\left\lceil ", r"\right\rceil "),
}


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
        case name, (left, right) if name in COMPARISONS:
            inside = f"{to_latex(left)} {OPERATIONS[name].latex} {to_latex(right)}"
            return rf"\mathbf{{1}}{{\left[{inside}\right]}}", _Binding.ATOM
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


def _call(node: Apply) -> tuple[str, _Binding]:
    inside = ", ".join(to_latex(argument) for argument in node.arguments)
    if node.name in _ENCLOSURES:
        opening, closing = _ENCLOSURES[node.name]
        return opening + inside + closing, _Binding.ATOM
    if node.name == "exp" and r"\frac" not in inside:
        return f"e^{{{inside}}}", _Binding.POWER
    # Not an atom: without brackets, the square of ln(x) would read as the log of a square.
    return rf"{FUNCTIONS[node.name].latex}{{\left({inside}\right)}}", _Binding.POWER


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
    if name in _GREEK:
        return rf"{{\{name}}}"
    return name if len(name) == 1 else r"\mathit{" + name.replace("_", r"\_") + "}"
