"""The proposals that can be chosen, and what is needed to draw them."""

from sampling_core.proposals.acceptance import stationary_acceptance
from sampling_core.proposals.block import Block
from sampling_core.proposals.catalogue import FIXED, MOVING, ProposalKind
from sampling_core.proposals.families import CENTRED_UNIFORM, NORMAL, UNIT_UNIFORM
from sampling_core.proposals.fixed import FixedProposal
from sampling_core.proposals.moving import LogNormalWalk, RandomWalk, TruncatedNormalWalk
from sampling_core.proposals.protocol import Proposal
from sampling_core.proposals.units import aspect_between, units_of
