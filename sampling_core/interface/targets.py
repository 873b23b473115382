"""The built-in targets, a target's exact answers, and where its mass lies."""

from sampling_core.exact.line.answers import Exact
from sampling_core.exact.normal import Normal
from sampling_core.targets.built_in import ALL_TARGETS, PLANE_TARGETS, TARGETS, one_dimensional
from sampling_core.targets.extent import quartiles, typical_points, window
from sampling_core.targets.optimum import Optimum, optimum
from sampling_core.targets.space import Bounds, Space
from sampling_core.targets.target import LineTarget, Target
