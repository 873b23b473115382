"""What one viewer may ask of the server. The core allows more when called from Python."""

from dataclasses import replace

from sampling_core.interface.basics import BURN_IN as ANY_BURN_IN
from sampling_core.interface.basics import DRAWS as ANY_DRAWS
from sampling_core.interface.basics import SEED as ANY_SEED
from sampling_core.interface.basics import STEPS as ANY_STEPS

STEPS = replace(ANY_STEPS, high=500_000)
STEP = replace(STEPS, name="step", label="The step to wait at", low=0, default=None)
BURN_IN = replace(ANY_BURN_IN, high=STEPS.high)
# The largest whole number that a browser's number field holds exactly.
SEED = replace(ANY_SEED, high=2**53 - 1)
DRAWS = replace(ANY_DRAWS, high=100_000, default=2000)
SECONDS = 10.0
STEPS_IN_ALL_CHAINS = 1_000_000
# The limit on a run's record. Its scene and the message to the browser take about as much again.
MEGABYTES = 70.0
