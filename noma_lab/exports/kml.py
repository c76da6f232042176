"""A plan on terrain as a KML file for Google Earth: the nodes, the links and both coverages."""

from collections.abc import Iterable, Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement
from xml.sax.saxutils import escape

import numpy as np

from noma_core.errors import InputError
from noma_core.planning.areas import Coverage
from noma_core.planning.plans import Plan
from noma_core.scenario.sections import NODE_LABELS
from noma_core.terrain.model import Terrain
from noma_lab.exports import colors
from noma_lab.words import LINK_LABELS

_LINKS = {"eu": ("edge", "uav"), "uf": ("uav", "fc"), "cf": ("center", "fc")}


def plan_kml(plan: Plan, description: Sequence[str]) -> str:
    """``description`` holds lines of plain text. Heights are above the ground, as the plan's are."""
    land = plan.terrain
    if land is None:
        raise InputError("A plan on flat ground has no coordinates, so it cannot be saved as KML.")
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    _child(document, "name", "NOMA Lab plan (a made-up place)" if land.made_up else "NOMA Lab plan")
    # Google Earth reads a description as HTML, and it may hold the name of a user's file.
    _child(document, "description", "<br>".join(map(escape, description)))
    nodes = plan.scenario.nodes
    for node, label in NODE_LABELS.items():
        position = getattr(nodes, node)
        placemark = _placemark(document, label, node, f"{position.z:.4g} m above the ground")
        point = SubElement(placemark, "Point")
        _child(point, "extrude", "1")
        _child(point, "altitudeMode", "relativeToGround")
        _child(point, "coordinates", _coordinates(land, [position]))
    for link, (start, end) in _LINKS.items():
        line = SubElement(_placemark(document, LINK_LABELS[link], start), "LineString")
        _child(line, "altitudeMode", "relativeToGround")
        _child(line, "coordinates", _coordinates(land, [getattr(nodes, start), getattr(nodes, end)]))
    _area(document, "Covered by the drone", "uav", land, plan.coverage)
    _area(document, "Covered by the mast alone", "fc", land, plan.mast_coverage)
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + ElementTree.tostring(root, encoding="unicode") + "\n"


def _child(parent: Element, tag: str, text: str) -> None:
    SubElement(parent, tag).text = "".join(filter(str.isprintable, text.replace("\u00a0", " ")))


def _placemark(document: Element, name: str, node: str, description: str = "") -> Element:
    """A placemark in the colour of ``node``."""
    placemark = SubElement(document, "Placemark")
    _child(placemark, "name", name)
    if description:
        _child(placemark, "description", description)
    red, green, blue = bytes.fromhex(colors.light_theme()[f"--{node}"].removeprefix("#"))
    colour = f"{blue:02x}{green:02x}{red:02x}"  # KML's order, after the opacity
    style = SubElement(placemark, "Style")
    line = SubElement(style, "LineStyle")
    _child(line, "color", f"ff{colour}")
    _child(line, "width", "3")
    _child(SubElement(style, "PolyStyle"), "color", f"55{colour}")
    return placemark


def _area(document: Element, name: str, node: str, land: Terrain, area: Coverage) -> None:
    if not area.polygons:
        return
    patches = SubElement(_placemark(document, name, node, f"{area.area_km2:.3g} km²"), "MultiGeometry")
    for patch in area.polygons:
        polygon = SubElement(patches, "Polygon")
        boundaries = [("outerBoundaryIs", patch.outer), *(("innerBoundaryIs", hole) for hole in patch.holes)]
        for boundary, outline in boundaries:
            ring = SubElement(SubElement(polygon, boundary), "LinearRing")
            _child(ring, "coordinates", _coordinates(land, [(east, north, 0.0) for east, north in outline]))


def _coordinates(land: Terrain, points: Iterable[Sequence[float]]) -> str:
    east_m, north_m, heights_m = np.transpose(list(points))
    latitudes, longitudes = land.to_degrees(east_m, north_m)
    places = zip(longitudes, latitudes, heights_m, strict=True)
    return " ".join(f"{longitude:.6f},{latitude:.6f},{height:.1f}" for longitude, latitude, height in places)
