"""The mechanism of Metropolis."""

from sampling_ui.scenes.samplers.parts.own_proposal import with_own_proposal
from sampling_ui.scenes.views.view import Mechanism, View


def mechanism(view: View) -> Mechanism:
    return with_own_proposal(view)
