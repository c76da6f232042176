"""The views of the Plan page for its site: the places, the relief map and the KML file."""

from noma_core.errors import InputError
from noma_lab.exports.kml import plan_kml
from noma_lab.state.call import Call
from noma_lab.state.keys import SITE
from noma_lab.state.places import place_text
from noma_lab.studies import relief, verdicts
from noma_lab.ui.outputs import Outputs
from noma_lab.views.plan import CHOSEN_PLAN, chosen_headline, chosen_plan
from noma_lab.views.registry import view

_GROUND_NODES = ("fc", "edge", "center")
_PLACES = (*SITE, *(f"nodes.{node}." for node in _GROUND_NODES))


@view("places", *_PLACES, priority="inline")
def places(call: Call) -> Outputs:
    return {f"place-{node}": {"data": {"text": place_text(call.scenario, node)}} for node in _GROUND_NODES}


@view("relief", *_PLACES, priority="medium", takes_terrain=True)
def relief_map(call: Call) -> Outputs:
    if not (land := call.land):
        return {"plan-relief": {"data": {}}, "terrain-notes": {"text": "The ground is flat."}}
    picture = relief.relief_around(call.scenario, land)
    shown = {"image": picture.image, "extent": picture.extent._asdict(), "key": relief.key_text(picture)}
    return {
        "plan-relief": {"data": shown},
        "terrain-notes": {"text": " ".join([f"{land.name}.", *land.notes])},
    }


@view("plan-kml", *CHOSEN_PLAN, when="on_request", takes_terrain=True)
def kml(call: Call) -> Outputs:
    if not call.terrain:
        raise InputError("Flat ground has no coordinates: type the mast's place, or load terrain.")
    plan = chosen_plan(call)
    text = plan_kml(plan, [chosen_headline(call, plan), *verdicts.summary(plan)])
    return {"plan-kml": {"download": {"name": "noma-lab-plan.kml", "text": text}}}
