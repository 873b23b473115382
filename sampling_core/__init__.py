"""The mathematics of Sampling Lab: targets, samplers that record every decision, exact answers.

The names below, with the attributes listed in docs/python-api.md, are the public interface.
Submodules are internal.
"""

from sampling_core import diagnostics
from sampling_core.bayes.posterior import posterior
from sampling_core.direct.importance import importance_sample
from sampling_core.direct.rejection import rejection_sample
from sampling_core.finite.chain import MarkovChain
from sampling_core.foundations.errors import SamplingError
from sampling_core.running.run import Run
from sampling_core.running.sampling import sample
from sampling_core.targets.built_in import target
from sampling_core.targets.python.function import density
from sampling_core.targets.target import JointTarget, LineTarget
from sampling_core.targets.typed import formula

Target = LineTarget
"""In public, a `Target` has one variable and a `JointTarget` has more."""

__all__ = [
    "JointTarget",
    "MarkovChain",
    "Run",
    "SamplingError",
    "Target",
    "density",
    "diagnostics",
    "formula",
    "importance_sample",
    "posterior",
    "rejection_sample",
    "sample",
    "target",
]
