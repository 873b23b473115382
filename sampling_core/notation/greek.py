"""Greek letters. A name is held as its letter, however it was typed."""

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Sigma Phi Psi Omega"
)
LETTERS = dict(zip(_NAMES.split(), "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΣΦΨΩ", strict=True))
NAMES = {letter: name for name, letter in LETTERS.items()}
_CONSTANTS = {"π": "pi", "∞": "inf", "infty": "inf", "Inf": "inf", "Infinity": "inf", "ⅇ": "e"}


def canonical(name: str) -> str:
    """Return the one spelling under which a name is defined and looked up."""
    letter = with_letter(name)
    return _CONSTANTS.get(letter, letter)


def with_letter(name: str) -> str:
    """Return θ for theta, and θ_1 for theta_1."""
    stem, mark, subscript = name.partition("_")
    return LETTERS.get(stem, stem) + mark + subscript
