"""Reading a typed formula: its variables, its doubtful places and its named constants."""

from sampling_core.constants.adding import Unknowns, unknowns_in
from sampling_core.constants.finding import Constant, constants_in, is_untouched, with_values
from sampling_core.notation.doubts import Doubt, shortened
from sampling_core.notation.greek import NAMES
from sampling_core.notation.variables import MOST_VARIABLES, PAIRS
from sampling_core.targets.typed import bounds_of, doubts_in, read_formula
