"""A likelihood, a prior and observations, and the predictions that follow from them."""

from sampling_core.bayes.comparison import factors_at, factors_on_grid
from sampling_core.bayes.model import read_model, unknowns_in_model
from sampling_core.bayes.observations import read_observations
from sampling_core.bayes.posterior import Posterior, update
from sampling_core.bayes.predictive import exact_predictive, outcomes, predictive
