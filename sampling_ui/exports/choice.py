"""Which of a page's sliders its exported page carries."""

from collections.abc import Mapping
from dataclasses import replace

from sampling_ui.controls.form import Form
from sampling_ui.player.sliders import SliderSetting


def sliders_on_offer(form: Form) -> dict[str, SliderSetting]:
    """Return the sliders that a form has read, the main ones first."""

    def with_lane(slider: SliderSetting) -> SliderSetting:
        # The settings of samplers side by side end in their numbers.
        number = slider.name.rpartition("_")[2]
        has_lane = f"algorithm_{number}" in form.query.settled
        return replace(slider, lane=int(number) - 1) if has_lane else slider

    ordered = sorted(form.sliders.values(), key=lambda each: not each.main)
    return {each.name: with_lane(each) for each in ordered if len(each.stops) > 1}


def full_label(slider: SliderSetting) -> str:
    """Return a slider's label, with its sampler's number if several are being compared."""
    return slider.label if slider.lane is None else f"{slider.label}, sampler {slider.lane + 1}"


def usual_slider(sliders: Mapping[str, SliderSetting]) -> SliderSetting | None:
    """Return the step size, or failing that the first main slider."""
    step_sizes = (each for name, each in sliders.items() if name.rstrip("_123") == "step_size")
    return next(step_sizes, None) or next((each for each in sliders.values() if each.main), None)
