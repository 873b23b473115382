"""The comparison page's examples."""

from sampling_ui.links.example import Example

_WALKS = "algorithm_1=metropolis&algorithm_2=metropolis&algorithm_3=metropolis"
_AXES = "algorithm_1=metropolis&algorithm_2=componentwise&algorithm_3=gibbs"

EXAMPLES = (
    Example(
        "Too small, right, too large",
        f"view=samplers&target=normal&samplers=3&{_WALKS}",
        "step_size_1=0.2&step_size_2=2.4&step_size_3=30&steps=3000",
        "On the left nearly everything is accepted and the chain creeps; on the right it waits. "
        "The effective sample size, ESS, says how many independent draws each run is worth.",
    ),
    Example(
        "As ρ nears 1",
        f"view=samplers&target=correlated-normal&samplers=3&{_AXES}",
        "rho=0.95&step_size_1=1&step_size_2=1&steps=3000",
        "Open “Target's parameters” and drag ρ from 0 to 0.99. Gibbs begins with independent "
        "draws, but a narrow ridge leaves it as little room as the other two.",
    ),
    Example(
        "Walk or HMC",
        "view=samplers&target=banana&samplers=2&algorithm_1=metropolis&algorithm_2=hmc",
        "bend=1&step_size_1=1&step_size_2=0.15&leapfrog_steps_2=20&steps=2000",
        "Step for step, HMC wins by far. But each of its steps costs 20 evaluations: by that "
        "measure the race is much closer, in two dimensions.",
    ),
    Example(
        "Good and bad proposals",
        "view=samplers&target=normal&samplers=2&algorithm_1=independence&algorithm_2=independence",
        "proposal_1=student-t&loc_1=0&scale_1=1&proposal_2=normal&loc_2=0&scale_2=0.4&steps=3000",
        "A proposal with heavier tails than the target gives almost independent draws. A narrow "
        "one rarely reaches a tail, and sticks there when it does.",
    ),
    Example(
        "Many dimensions",
        "view=dimension",
        "dimensions=5",
        "In every dimension the best step is close to 2.38/√D. Its acceptance rate falls from "
        "0.44 toward 0.234, and the curve is flat enough that anything near that will do.",
    ),
)
