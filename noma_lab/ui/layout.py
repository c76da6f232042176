"""Pages, cards and tables."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any
from uuid import uuid4

import dash
from dash import html
from dash.development.base_component import Component

from noma_core.scenario import Scenario
from noma_core.scenario.schemes import RULES
from noma_lab import words
from noma_lab.charts.base import Figure
from noma_lab.state import State, read_pairs
from noma_lab.state.entrances import ENTRANCES
from noma_lab.ui.controls import attributes, button, field_id, fold, shown_when, widget
from noma_lab.ui.outputs import Outputs, ViewHandle

_SYMBOLS = {"op_edge": "E", "op_center1": "C1", "op_center2": "C2"}


def register_page(module: str, path: str, name: str, build: Callable[..., Component]) -> None:
    """Dash imports only those files of the pages folder that mention this name."""
    dash.register_page(module, path=path, name=name, title=f"{name} · NOMA Lab", layout=build)


def page(
    name: str,
    title: str,
    query: Mapping[str, Any],
    views: Iterable[ViewHandle],
    *content: Any,
    panel: Component | None = None,
) -> Component:
    """The root of a page. It carries the state read from the URL, and the views that fill it."""
    pairs = [(key, value[-1] if isinstance(value, list) else value) for key, value in query.items()]
    state, problems = read_pairs(pairs)
    if not pairs:
        state = state.changed(ENTRANCES.get(name, {}))
    config = {
        "name": name,
        "values": state.values,
        "problems": problems,
        "views": [view.spec for view in views],
    }
    main = html.Main([html.H1(title, className="visually-hidden"), *content], id="content", tabIndex=-1)
    # A new id makes React build the page afresh, so widgets never outlive the page they were made for.
    return html.Div(
        [panel, main] if panel else [main],
        id=f"page-{uuid4().hex}",
        className=f"page page-{name} with-panel" if panel else f"page page-{name}",
        **attributes(data_widget="page", data_config=json.dumps(config)),
    )


def card(
    title: str, *children: Any, tools: Sequence[Any] = (), kind: str = "", hint: str = "", **props: Any
) -> Component:
    """``hint`` says what to do with the card. It follows the title on the page, and stays out of exports."""
    heading = html.H2(title, **attributes(data_hint=hint)) if hint else html.H2(title)
    head = html.Div([heading, html.Div(list(tools), className="tools")], className="card-head")
    return html.Section([head, *children], className=f"card {kind}", **props)


def folded_cards(title: str, *cards: Component, opened_by: Iterable[str] = ()) -> Component:
    """Cards for experts. They are neither computed nor exported until the fold is opened."""
    return fold(title, html.Div(list(cards)), opened_by=opened_by, className="folded-cards full")


def notes(id: str = "page-notes") -> Component:
    """Room for the notes of a view, which takes none while there are none."""
    return html.Div(id=id, className="notes")


def export_menu(id: str, title: str) -> Component:
    return widget("export", {"chart": id, "title": title})


def chart(id: str, title: str, **config: Any) -> list[Component]:
    """A chart, and the computed sentence that is also its text alternative."""
    return [
        widget("chart", {"title": title, **config}, id=id, className="chart"),
        html.P(id=f"{id}-sentence", className="sentence"),
    ]


def chart_card(
    id: str, title: str, *below: Any, above: Sequence[Any] = (), tools: Sequence[Any] = (), **props: Any
) -> Component:
    return card(title, *above, *chart(id, title), *below, tools=[*tools, export_menu(id, title)], **props)


def small_chart(id: str, title: str, **config: Any) -> Component:
    head = html.Div([html.H3(title), export_menu(id, title)], className="card-head")
    return html.Div([head, *chart(id, title, **config)], className="small-chart")


def drawn(id: str, figure: Figure, sentence: str = "") -> Outputs:
    """The outputs that fill :func:`chart`."""
    return {id: {"chart": figure}, f"{id}-sentence": {"text": sentence}}


def hints(values: Mapping[str, Any]) -> Outputs:
    """The outputs that show, in fields left empty, the values that were used."""
    shown = {key: value if isinstance(value, str) else f"{value:.6g}" for key, value in values.items()}
    return {field_id(key): {"attributes": {"placeholder": text}} for key, text in shown.items()}


def status(view: ViewHandle) -> Component:
    """Where a view shows its progress, its cancel button, or why it cannot answer."""
    return widget("status", {"view": view.name}, className="status")


def headline_numbers() -> Component:
    """What arrives, with the paper's measure under it, and the three outages."""

    def value(name: str, label: str, **props: Any) -> Component:
        return html.Span(
            "–", id=f"kpi-{name.replace('_', '-')}", **attributes(data_key_number=label), **props
        )

    goodput = value("goodput", words.result_title("goodput"), className="kpi-value")
    tiles = {
        "goodput": [
            html.P(
                [words.RESULT_LABELS["goodput"], html.Span(words.RATE_UNIT, className="unit")],
                className="kpi-label",
            ),
            html.P([goodput, html.Span(id="kpi-goodput-note", className="kpi-note")], className="kpi-row"),
            html.P(["Paper's throughput ", html.Span("–", id="kpi-throughput")], className="kpi-note"),
        ]
    }
    for name, index in _SYMBOLS.items():
        label = words.RESULT_LABELS[name]
        tiles[name] = [
            html.P([label, html.Span(["OP", html.Sub(index)], className="symbol")], className="kpi-label"),
            html.P(value(name, label, className="kpi-value"), className="kpi-row"),
            html.P(id=f"kpi-{name.replace('_', '-')}-note", className="kpi-note"),
        ]
    boxes = [html.Div(parts, className=f"kpi kpi-{name}") for name, parts in tiles.items()]
    return html.Section([*boxes, notes()], className="kpis", **attributes(aria_label="Headline results"))


def measure_note(key: str, schemes_key: str = "") -> Component:
    """While ``key`` plots the paper's measure, and ``schemes_key`` holds a scheme that it underrates: what
    it does, and the way out."""
    switch = button("Show what arrives", {key: "goodput"}, primary=True)
    note = shown_when(f"{key}=throughput", html.P(words.PAPER_MEASURE), switch, className="measure-note")
    underrated = "|".join(words.UNDERRATED)
    return shown_when(f"{schemes_key}={underrated}", note, className="contents") if schemes_key else note


def table(caption: str, header: Sequence[Any], rows: Iterable[Sequence[Any]]) -> Component:
    """A table whose first column names its rows.

    assets/css/tables.css rearranges one of over three columns on a narrow screen, so that no value is cut.
    """
    labels = [attributes(data_label=_words_of(cell)) for cell in header[1:]]

    def line(name: Any, *cells: Any) -> Component:
        values = (html.Td(cell, **label) for cell, label in zip(cells, labels, strict=False))
        return html.Tr([html.Th(name, scope="row"), *values])

    rows = list(rows)
    head = html.Thead(html.Tr([html.Th(cell, scope="col") for cell in header]))
    body = html.Tbody([line(*row) for row in rows])
    return html.Div(
        html.Table([head, body]),
        className=f"table {_narrow_form(header, rows)}".rstrip(),
        tabIndex=0,
        role="group",
        **attributes(aria_label=caption),
    )


def _narrow_form(header: Sequence[Any], rows: list[Sequence[Any]]) -> str:
    """The class that arranges a table on a phone, where five short values fit side by side."""
    if len(header) <= 3:
        return ""
    longest = max((len(_words_of(cell)) for row in rows for cell in row[1:]), default=0)
    return "labelled-values" if len(header) > 6 or longest > 20 else "few-columns"


def _words_of(content: Any) -> str:
    if isinstance(content, list | tuple):
        return " ".join(map(_words_of, content))
    return _words_of(content.children) if isinstance(content, Component) else str(content or "")


def exact(name: str, value: float, text: str = "") -> Component:
    """A rounded result that carries its unrounded value."""
    return html.Span(
        text or words.result(name, value), **attributes(data_result=name, data_value=repr(float(value)))
    )


def scheme_name(scheme: str, label: str = "") -> Component:
    swatch = html.Span(className="swatch", style={"background": f"var(--{scheme})"})
    return html.Span([swatch, label or RULES[scheme].label], **attributes(data_scheme=scheme))


def warning(text: str) -> Component:
    return html.P(text, className="warning")


def tool_link(
    label: str, route: str, scenario: Scenario, options: Mapping[str, Any] | None = None
) -> Component:
    """A link that opens a scenario on a page. It is relative, so it holds under any URL prefix."""
    href = f"./{route}?{State.of(scenario, options).query}"
    return html.A(label, href=href, className="button", **attributes(data_open=""))
