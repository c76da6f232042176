"""Placeholders for the controls. assets/js/fields.js builds each from the declaration of its key."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from noma_core.scenario import SETTINGS
from noma_core.scenario.schemes import RULES
from noma_core.scenario.sections import AXES, NODE_LABELS
from noma_lab.ui.outputs import ViewHandle

SLIDERS = {
    "power.pmax_dbm": (-30, 60, 0.5),
    "power.theta1": (0, 1, 0.01),
    "power.theta2": (0, 1, 0.01),
    "rates.center": (0, 5, 0.05),
    "rates.edge": (0, 1, 0.005),
    "sic.xi_db": (-41, 0, 0.5),
}
"""The main sliders' (start, end, step). Typed values may go to the ends of the allowed range."""
_ADVANCED = {
    "Power and noise": "power.",
    "Cancellation": "sic.",
    "Fading": "fading.",
    "Propagation": "propagation.",
    "Antennas": "gains_dbi.",
    "Terrain": "terrain.",
    "Mobility": "mobility.",
    "Simulation": "simulation.",
}


def attributes(**names: Any) -> dict[str, Any]:
    """Hyphenated HTML attributes, as keyword arguments for a Dash component."""
    return {name.replace("_", "-"): value for name, value in names.items()}


def widget(kind: str, config: Mapping[str, Any] | None = None, **props: Any) -> Component:
    return html.Div(**attributes(data_widget=kind, data_config=json.dumps(config or {})), **props)


def field(key: str, **config: Any) -> Component:
    """The control for a key. ``config`` may hold slider, compact, label, tabs, and a shown default."""
    named = {"id": field_id(key)} if key.startswith(("compare.", "optimize.")) else {}
    return widget("field", {"key": key, **named, **config}, className="field")


def field_id(key: str) -> str:
    """The id of the input of a page's own option. Scenario keys may have several inputs, so have none."""
    return "input-" + key.replace(".", "-")


def compact(key: str, **config: Any) -> Component:
    return field(key, compact=True, **config)


def button(
    label: str, sets: Mapping[str, Any] | None = None, action: str = "", primary: bool = False, **props: Any
) -> Component:
    """A button that sets keys, as one undo step, or runs a named action of assets/js/actions.js."""
    does = attributes(data_set=json.dumps(sets)) if sets is not None else attributes(data_action=action)
    return html.Button(label, type="button", className="primary" if primary else None, **does, **props)


def run_button(label: str, view: ViewHandle, **arguments: Any) -> Component:
    """A button that asks for a view."""
    return html.Button(
        label, type="button", **attributes(data_run=view.name, data_arguments=json.dumps(arguments))
    )


def shown_when(condition: str, *children: Any, **props: Any) -> Component:
    """Content shown while ``key=value``, ``key=one|other`` or ``key!=value`` holds; ``&`` joins several."""
    return html.Div(list(children), hidden=True, **attributes(data_show=condition), **props)


def position(node: str) -> list[Component]:
    return [
        compact(f"nodes.{node}.{axis}", label=declared.label.capitalize()) for axis, declared in AXES.items()
    ]


def pin_buttons() -> Component:
    pinned = shown_when(
        "baseline!=", button("Pin again", action="pin"), button("Unpin", {"baseline": ""}), className="row"
    )
    return html.Div([shown_when("baseline=", button("Pin as baseline", action="pin")), pinned])


def fold(title: str, *children: Any, opened_by: Iterable[str] = (), **props: Any) -> Component:
    """Content behind its title. It opens by itself once a key of ``opened_by`` leaves its default."""
    keys = attributes(data_opened_by=" ".join(opened_by)) if opened_by else {}
    return html.Details([html.Summary(title), *children], **keys, **props)


def menu(title: str, *children: Any) -> Component:
    """Controls that drop down from a card's heading."""
    return html.Details([html.Summary(title, className="quiet"), html.Div(list(children))], className="menu")


def positions(*nodes: str) -> Component:
    rows = (
        html.Div(
            [html.P(NODE_LABELS[node], className="group-name"), html.Div(position(node), className="row")]
        )
        for node in nodes
    )
    return fold("Positions", *rows)


def sections(*titles: str) -> list[Component]:
    """A fold for each of these parts of the scenario, without the keys that have a main slider."""
    return [
        fold(
            title,
            *(field(key) for key in SETTINGS if key.startswith(_ADVANCED[title]) and key not in SLIDERS),
        )
        for title in titles
    ]


def panel(*children: Any) -> Component:
    return html.Aside(list(children), className="panel", **attributes(aria_label="Scenario"))


def band_share(scheme_key: str, share_key: str = "band.center", **config: Any) -> Component:
    """The slider for the share of the band, shown while ``scheme_key`` holds a scheme that divides it.

    The panel has it for the chosen scheme. One beside a page's ticks gives way to that, so it shows once.
    """
    dividing = "|".join(name for name, rule in RULES.items() if rule.divides_band)
    condition = f"{scheme_key}={dividing}"
    if share_key == "band.center" and scheme_key != "scheme":
        condition += f"&scheme!={dividing}"
    return shown_when(condition, compact(share_key, slider=(0, 1, 0.01), **config), className="band-share")


def scenario_panel(*first: Any) -> Component:
    """The controls that the tool pages share, after any of the page's own."""
    return panel(
        *first,
        compact("preset"),
        html.Div([compact("scheme"), compact("environment")], className="row pickers"),
        band_share("scheme"),
        *(field(key, slider=span) for key, span in SLIDERS.items()),
        fold(
            "Advanced",
            field("shadowing"),
            positions(*NODE_LABELS),
            *sections(*_ADVANCED),
            className="advanced",
        ),
    )
