"""Reading an AppTest."""


def link(app):
    return {
        name: value[0] if isinstance(value, list) else value
        for name, value in app.query_params.items()
    }


def widget(app, label):
    (found,) = (
        each
        for each in (
            *app.selectbox,
            *app.select_slider,
            *app.text_input,
            *app.text_area,
            *app.checkbox,
            *app.number_input,
        )
        if each.label == label
    )
    return found


def errors(app):
    assert not app.exception
    return " ".join(each.value for each in app.error)


def text_of(app):
    return " ".join(each.value for each in app.markdown)
