"""A scenario's ``terrain`` section: the ground under each node, and the terrain's loss on each link."""

from collections.abc import Iterable

import numpy as np

from noma_core.arrays import Real
from noma_core.channel.propagation import LINK_ENDS, has_tower
from noma_core.errors import InputError, shown
from noma_core.scenario import Scenario, Values, flat
from noma_core.scenario.sections import NODE_LABELS
from noma_core.terrain.model import Terrain
from noma_core.terrain.paths import Antenna, fine_steps, ground_m, path_loss_db
from noma_core.terrain.tiles import tile_name

NODE_NAMES = {node: label.lower() for node, label in NODE_LABELS.items()}


def on_terrain(scenario: Scenario, land: Terrain | None) -> Scenario:
    """The scenario with its ``terrain`` section set for its present positions.

    A link's loss is Bullington's [1], with the ground sampled every 10 m or closer, less what flat ground
    would cost, which the link's own law already holds. From the drone to a tower it is the whole loss, with
    ``propagation.roofs_m`` added to the ground. Call this again after moving a node or changing the carrier.

    Args:
        scenario: The system. Its heights are above the local ground.
        land: The ground, from :func:`read_terrain`; None stands for flat ground.

    Returns:
        A scenario that :func:`evaluate` and :func:`simulate` take with no map.

    Raises:
        InputError: A node, or the path of a link, is off the map or on a void.

    Example:
        >>> import noma_core as nc
        >>> ridge = nc.Terrain([[0, 300, 0], [0, 300, 0]], spacing_m=1000, west_m=-1800, south_m=-500)
        >>> hilly = nc.on_terrain(nc.preset("village"), ridge).terrain
        >>> hilly.ground_edge_m, round(hilly.loss_eu_db)
        (90.0, 48)

    References:
        [1] Recommendation ITU-R P.526, "Propagation by diffraction", section 4.5.1.
    """
    values = flat(scenario)
    if land is not None and not isinstance(land, Terrain):
        raise InputError(f"Expected a Terrain, not {shown(land)}; read one with read_terrain.")
    effects = terrain_values(values, land)
    if land is not None and np.isnan(list(effects.values())).any():
        require_ground(values, land)
    return scenario.replace(effects)


def terrain_values(
    values: Values, land: Terrain | None, samples: int | None = None, links: Iterable[str] = LINK_ENDS
) -> Values:
    """The ``terrain`` keys for positions that may be arrays. Each is NaN where its ground is unknown.

    Args:
        values: A scenario's values. Each result has only the axes that it depends on.
        land: The ground, or None for flat ground.
        samples: As in :func:`path_loss_db`, which also says how several heights share a profile.
        links: Only these links' losses are wanted, and the ground under their ends.
    """
    found = {}
    for link in links:
        start, end = LINK_ENDS[link]
        found[f"terrain.loss_{link}_db"] = loss_between(values, land, start, end, samples)
        for node in (start, end):
            east_m, north_m, _ = antenna(values, node)
            found[f"terrain.ground_{node}_m"] = ground_m(land, east_m, north_m)
    return found


def loss_between(
    values: Values, land: Terrain | None, start: str, end: str, samples: int | None = None
) -> Real:
    """The terrain's loss in dB between any two nodes, such as "edge" and "fc" for the mast alone."""
    ends = antenna(values, start), antenna(values, end)
    return path_loss_db(
        land, *ends, values["propagation.carrier_ghz"], roofs_between(values, start, end), samples
    )


def roofs_between(values: Values, start: str, end: str) -> Real | None:
    """The height of the roofs on the link between the drone and a tower. Other links' laws allow for them."""
    return values["propagation.roofs_m"] if has_tower(values) and {start, end} == {"uav", "fc"} else None


def antenna(values: Values, node: str) -> Antenna:
    return Antenna(*(values[f"nodes.{node}.{axis}"] for axis in "xyz"))


def require_ground(
    values: Values, land: Terrain, paths: Iterable[tuple[str, str]] = LINK_ENDS.values()
) -> None:
    """Refuse the first node, or path between two nodes, whose ground is unknown, and say why it is."""
    paths = list(paths)
    for node in dict.fromkeys(node for path in paths for node in path):
        east_m, north_m, _ = antenna(values, node)
        if np.isnan(land.height(east_m, north_m)):
            raise _unknown_ground(f"The {NODE_NAMES[node]} is", land, east_m, north_m)
    for start, end in paths:
        first, last = (np.array(antenna(values, node)[:2]) for node in (start, end))
        points = np.linspace(first, last, fine_steps(np.hypot(*(last - first))) + 1)
        unknown = points[np.isnan(land.height(*points.T))]
        if len(unknown):
            subject = f"The path from the {NODE_NAMES[start]} to the {NODE_NAMES[end]} runs"
            raise _unknown_ground(subject, land, *unknown[len(unknown) // 2])


def _unknown_ground(subject: str, land: Terrain, east_m: float, north_m: float) -> InputError:
    if land.made_up:
        return InputError(f"{subject} off the map of the made-up valley.")
    latitude, longitude = land.to_degrees(east_m, north_m)
    place = f"{latitude:.4f}, {longitude:.4f}"
    if land.is_void(east_m, north_m):
        return InputError(
            f"{subject} over a void at {place}: {land.name} has no height there, as some files have none "
            "for the sea. Use a model without voids, such as Copernicus GLO-30."
        )
    return InputError(
        f"{subject} off the map at {place}, beyond what was read from {land.name}. "
        f"That place is on the tile {tile_name(latitude, longitude)}."
    )
