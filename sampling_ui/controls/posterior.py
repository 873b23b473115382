"""Choosing or typing a likelihood and a prior, and pasting observations."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import sampling_core as sc
from sampling_core.interface.basics import Slider
from sampling_core.interface.formulas import Unknowns, bounds_of
from sampling_core.interface.posteriors import (
    Posterior,
    read_model,
    read_observations,
    unknowns_in_model,
    update,
)
from sampling_core.interface.samplers import SAMPLERS
from sampling_core.interface.targets import TARGETS, Target
from sampling_ui.controls.algorithm import TUNING
from sampling_ui.controls.axes import STARTS
from sampling_ui.controls.chain import ChainSettings, run_controls
from sampling_ui.controls.constants import keep_place_for_echo, remember_formula
from sampling_ui.controls.form import Form
from sampling_ui.controls.formula import Check, formula_field
from sampling_ui.controls.likelihoods import LIKELIHOODS, Likelihood
from sampling_ui.controls.support import support_controls
from sampling_ui.controls.target import TYPED, integrated
from sampling_ui.controls.target_call import Call, support_of

(_OBSERVATION,) = TARGETS["gamma-shape"].parameters
_MODELS = {name: entry.label for name, entry in LIKELIHOODS.items()} | TYPED
_LIKELIHOOD = "The density of one observation y, in one or two parameters of any name."
_PRIOR = "A density in the likelihood's parameters, up to a constant factor, or `p ~ beta(2, 8)`."
_FLAT = "1"
_DATA = "A row or a column, from a spreadsheet, R, MATLAB or Python. Ctrl+Enter applies it."
_TO_BEGIN_WITH = Likelihood("", "dt(y - mu, 4)", (), {}, "1.2 0.4 2.1 1.6 9.5 0.9")


@dataclass(frozen=True)
class PosteriorSettings:
    posterior: Posterior
    chain: ChainSettings
    observations: Slider | None
    """The slider's range, if the data are one observation that is set by a slider."""


def posterior_controls(form: Form) -> PosteriorSettings:
    with form.main:
        try:
            posterior, call = _posterior(form)
            target: Target | sc.SamplingError = posterior.target
        except sc.SamplingError as error:
            form.point_at(error)
            target = error
    # Another posterior can be a hundred times narrower, and somewhere else.
    if form.query.previous and form.query.changed("model", "likelihood", "data"):
        form.query.forget(*TUNING, *STARTS)
        sampler = SAMPLERS.get(form.query.given.get("algorithm", ""))
        if form.query.changed("model") and sampler and sampler.has_fixed_proposal:
            form.query.forget("algorithm", "proposal")  # a fixed proposal suits one model only
    chain = run_controls(form, target)  # raises if there is no posterior
    chain = replace(chain, target_call=call)
    return PosteriorSettings(
        posterior, chain, _OBSERVATION.slider if "y" in form.query.settled else None
    )


def _posterior(form: Form) -> tuple[Posterior, Call]:
    """Return the posterior, and the call that makes its target in Python."""
    name = form.choice("model", "Likelihood", _MODELS, resets=("prior",))
    entry = LIKELIHOODS.get(name, _TO_BEGIN_WITH)
    likelihood = entry.formula
    if name not in LIKELIHOODS:
        remember_formula(form, "likelihood", "lower", "upper", "lower_y", "upper_y")
        check = Check(partial(_unknowns_in_likelihood, form), _is_proper)
        likelihood = formula_field(
            form, "likelihood", "Density of y", likelihood, _LIKELIHOOD, check
        )
    as_typed = form.query.settled.get("likelihood", likelihood)
    prior = _prior(form, entry, as_typed)
    data = _data(form, entry)
    support: object = entry.bounds
    if not support:
        names: tuple[str, ...] = ("first", "second")  # both are kept while it cannot be read
        with suppress(sc.SamplingError):
            names = read_model(as_typed, _FLAT).parameters
        with form.folded("Support of the parameters"):
            support = support_controls(form, names)

    if name not in LIKELIHOODS:
        keep_place_for_echo(form, "likelihood", "prior_density")
    if "prior_density" in form.query.settled:
        keep_place_for_echo(form, "likelihood", "prior_density", name="prior_latex")
    model = read_model(likelihood, prior)
    if name not in LIKELIHOODS:
        form.latex(model.likelihood_latex)
    if "prior_density" in form.query.settled:
        form.latex(model.prior_latex, "prior_latex")
    with form.busy("Reading the data"):
        posterior = update(model, read_observations(data), bounds_of(support, model.parameters))
    integrated(form, posterior.target)
    arguments = likelihood, prior, posterior.observations.values
    return posterior, Call("posterior", arguments, {"support": support_of(posterior.target.bounds)})


def _is_proper(form: Form) -> bool:
    return _posterior(form)[0].target.marginals is not None


def _unknowns_in_likelihood(form: Form, text: str) -> Unknowns | None:
    return unknowns_in_model(text, form.query.given.get("prior_density", _FLAT))[0]


def _prior(form: Form, entry: Likelihood, likelihood: str) -> str:
    offered = {name: each.label for name, each in entry.priors.items()}
    if not offered or (name := form.choice("prior", "Prior", offered | TYPED)) not in offered:
        remember_formula(form, "prior_density")
        check = Check(lambda text: unknowns_in_model(likelihood, text)[1], _is_proper)
        return formula_field(form, "prior_density", "Prior density", _FLAT, _PRIOR, check)
    prior, values = entry.priors[name], {}
    if prior.parameters:
        with form.folded("Prior's parameters"):
            values = {each.name: form.slider(each) for each in prior.parameters}
    return prior.formula.format(**values)


def _data(form: Form, entry: Likelihood) -> str | float:
    form.remember("data")
    if not entry.data:
        return form.slider(_OBSERVATION)
    # Made-up observations give way to the next model's. The user's own are kept.
    made_up = {each.data for each in (*LIKELIHOODS.values(), _TO_BEGIN_WITH)}
    if form.query.changed("model") and form.query.given.get("data") in made_up:
        form.query.forget("data")
    return form.text("data", "Observations", entry.data, _DATA, height=80)
