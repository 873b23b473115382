"""The mechanism of the independence sampler."""

from sampling_ui.scenes.samplers.parts.accept_or_reject import with_chosen_proposal
from sampling_ui.scenes.views.view import Mechanism, View


def mechanism(view: View) -> Mechanism:
    return with_chosen_proposal(view)
