from playwright.sync_api import expect


def test_a_first_visit_is_moving_and_can_be_paused_and_resumed(visit):
    viewer = visit(reduced_motion="no-preference")
    viewer.wait_until_past(0)
    viewer.page.get_by_label("Speed").fill("50")
    viewer.wait_until_past(20)
    viewer.button("Pause").click()
    paused_at = viewer.step
    viewer.page.wait_for_timeout(400)
    assert viewer.step == paused_at
    viewer.button("Play").click()
    viewer.wait_until_past(paused_at)


def test_buttons_step_both_ways_and_stop_at_the_ends(visit):
    viewer = visit()
    viewer.pause_at(10)
    for name, step in [
        ("Step forward", 11),
        ("Step forward", 12),
        ("Step back", 11),
        ("Jump to end", 5000),
        ("Step forward", 5000),
        ("Jump to start", 0),
        ("Step back", 0),
    ]:
        viewer.button(name).click()
        viewer.expect(step)


def test_a_step_by_hand_unfolds_in_phases_and_hides_its_verdict_until_decide(visit):
    viewer = visit()
    viewer.pause_at(10)
    viewer.player.evaluate(
        """(root) => {
          window.seen = [];
          new MutationObserver(() => {
            const verdict = root.querySelector(".verdict:not(:empty)") !== null;
            const u = root.querySelector("[data-figure=u]").textContent !== "";
            seen.push([root.dataset.phase, verdict, u]);
          }).observe(root, { attributeFilter: ["data-phase"] });
        }"""
    )
    viewer.button("Step forward").click()
    viewer.expect(11, "record")
    assert viewer.page.evaluate("seen") == [
        ["propose", False, False],
        ["weigh", False, False],
        ["decide", True, True],
        ["record", True, True],
    ]
    expect(viewer.player.get_by_role("status")).to_contain_text("Step 11 of 5,000")


def test_guess_first_waits_before_the_verdict(visit):
    viewer = visit()
    viewer.pause_at(600)
    estimates = viewer.texts("estimate")
    viewer.button("Guess first").click()
    viewer.press("PageDown")
    viewer.expect(601, "weigh")
    viewer.page.wait_for_timeout(1500)
    viewer.expect(601, "weigh")
    assert viewer.texts("estimate") == estimates
    viewer.press("PageDown")
    viewer.expect(601, "record")
    viewer.press("Shift+ArrowLeft")
    viewer.expect(601, "decide")


def test_top_speed_plays_to_the_end_without_a_word_to_the_server(visit):
    viewer = visit("target=cauchy&steps=100000")
    viewer.pause_at(0)
    viewer.page.get_by_label("Speed").fill("100")
    expect(viewer.player).to_contain_text("33,000 steps/s")
    viewer.page.wait_for_load_state("networkidle")
    assert viewer.sent
    viewer.sent.clear()
    viewer.button("Play").click()
    viewer.expect(100_000)
    expect(viewer.button("Play")).to_be_visible()
    assert viewer.sent == []


def test_a_slider_moved_while_playing_keeps_it_playing(visit):
    viewer = visit()
    viewer.pause_at(1000)
    viewer.page.get_by_label("Speed").fill("40")
    viewer.button("Play").click()
    viewer.drag("Step size", 0.3)
    assert viewer.step >= 1000
    viewer.wait_until_past(viewer.step)
    expect(viewer.button("Pause")).to_be_visible()


def test_keys_work_straight_after_a_slider_or_a_menu_and_leave_them_alone(visit):
    viewer = visit()
    viewer.pause_at(50)
    for use_a_control in (
        lambda: viewer.drag("Step size", 0.7),
        lambda: viewer.choose("Proposal", "Uniform"),
    ):
        use_a_control()
        url, step = viewer.page.url, viewer.step
        for key, expected in [
            ("ArrowRight", step + 1),
            ("PageDown", step + 2),
            ("ArrowLeft", step + 1),
            ("PageUp", step),
            ("End", 5000),
            ("Home", 0),
        ]:
            viewer.press(key)
            viewer.expect(expected)
        viewer.press("Space")
        expect(viewer.button("Pause")).to_be_visible()
        viewer.pause_at(50)
        assert viewer.page.url == url


def test_keys_never_steal_typing_or_a_slider_reached_by_tab(visit):
    viewer = visit("target=formula&density=exp(-x^2)")
    viewer.pause_at(50)
    field = viewer.page.get_by_role("textbox", name="Density")
    field.click()
    viewer.press("Home", "f", "g", "Space", "ArrowLeft", "2", "End", "3")
    expect(field).to_have_value("fg2 exp(-x^2)3")
    field.fill("exp(-x^2)")
    viewer.page.get_by_role("slider", name="Step size").focus()
    viewer.press("Shift+Tab", "Tab")
    with viewer.another_run():
        viewer.press("ArrowRight")
    viewer.expect(50, "record")


def test_f_goes_full_screen_and_back(visit):
    viewer = visit()
    viewer.press("f")
    viewer.page.wait_for_function("document.fullscreenElement !== null")
    assert viewer.player.bounding_box()["width"] == viewer.page.evaluate("innerWidth")
    viewer.press("f")
    viewer.page.wait_for_function("document.fullscreenElement === null")


def test_an_example_starts_from_the_beginning(visit):
    viewer = visit()
    viewer.pause_at(300)
    with viewer.another_run():
        viewer.page.get_by_text("Gamma shape", exact=True).click()
    viewer.expect(0)
    expect(viewer.player).to_contain_text("Independence sampler")


def test_guess_first_stops_a_racing_chain_before_its_next_verdict(visit):
    viewer = visit("target=cauchy&steps=100000", reduced_motion="no-preference")
    viewer.page.get_by_label("Speed").fill("50")
    viewer.wait_until_past(20)
    viewer.choose("Proposal", "Uniform")
    viewer.press("g")
    expect(viewer.button("Play")).to_be_visible()
    expect(viewer.player).to_have_attribute("data-phase", "weigh")
