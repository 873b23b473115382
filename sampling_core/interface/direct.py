"""Monte Carlo, rejection and importance sampling."""

from sampling_core.direct.dimension import Collapse, acceptance_by_dimension
from sampling_core.direct.envelope import least_log_envelope
from sampling_core.direct.importance import Estimates, Importance
from sampling_core.direct.monte_carlo import MonteCarlo, monte_carlo
from sampling_core.direct.quantity import expectation, quantity
from sampling_core.direct.rejection import ENVELOPE, Rejection
from sampling_core.direct.trust import log_mass_reached
