"""The immutable, validated scenario, and its dotted keys."""

import dataclasses
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any

import numpy as np

from noma_core.arrays import Real
from noma_core.errors import InputError, shown, unknown
from noma_core.scenario import sections
from noma_core.scenario.parameter import Choice, Parameter
from noma_core.scenario.sections import AXES, NODE_LABELS, ORDERED_PAIRS, SHORTHANDS, Position

FORMAT_VERSION = 1

Values = dict[str, Real]
"""Every parameter by dotted key, each a number or an array, or the word of a choice."""


@dataclass(frozen=True, repr=False)
class Scenario:
    """Everything that defines one experiment: immutable, validated and hashable.

    ``Scenario()`` holds the paper's settings. Read a value by its section, as in ``s.power.theta1``;
    docs/parameters.md lists every key with its unit and range.

    Example:
        >>> import noma_core as nc
        >>> nc.Scenario().replace({"nodes.uav.z": 12, "power.theta1": 0.6})
        Scenario().replace({'nodes.uav.z': 12.0, 'power.theta1': 0.6})
    """

    nodes: sections.Nodes = field(default_factory=sections.Nodes)
    power: sections.Power = field(default_factory=sections.Power)
    rates: sections.Rates = field(default_factory=sections.Rates)
    sic: sections.Sic = field(default_factory=sections.Sic)
    fading: sections.Fading = field(default_factory=sections.Fading)
    propagation: sections.Propagation = field(default_factory=sections.Propagation)
    gains_dbi: sections.Gains = field(default_factory=sections.Gains)
    mobility: sections.Mobility = field(default_factory=sections.Mobility)
    simulation: sections.Simulation = field(default_factory=sections.Simulation)
    service: sections.Service = field(default_factory=sections.Service)
    terrain: sections.TerrainEffects = field(default_factory=sections.TerrainEffects)
    site: sections.Site = field(default_factory=sections.Site)
    band: sections.Band = field(default_factory=sections.Band)

    def __post_init__(self) -> None:
        for name, kind in _SECTIONS.items():
            if not isinstance(getattr(self, name), kind):
                raise InputError(f"{name} is not a scenario section; use Scenario.from_dict for plain data.")
        values: Values = {
            key: setting.check(value)
            for (key, setting), value in zip(SETTINGS.items(), _read_all(self), strict=True)
        }
        for low, high in ORDERED_PAIRS:
            if values[low] > values[high]:
                raise InputError(
                    f"{low} cannot be {shown(values[low])}: the allowed range is above 0 and at most "
                    f"{high}, which is {shown(values[high])}."
                )
        object.__setattr__(self, "_values", values)

    def __repr__(self) -> str:
        changed = {key: value for key, value in flat(self).items() if value != SETTINGS[key].default}
        return f"Scenario().replace({changed})" if changed else "Scenario()"

    def __hash__(self) -> int:
        return hash(tuple(vars(self)["_values"].values()))

    @property
    def version(self) -> int:
        """The format version that :meth:`to_dict` writes."""
        return FORMAT_VERSION

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Scenario":
        """Build a scenario from its JSON form.

        Args:
            data: Sections of keys and values, as :meth:`to_dict` writes them. Any may be left out.

        Returns:
            A :class:`Scenario`, with the default for every key that was left out.

        Raises:
            InputError: A key is unknown, a value is out of its range, or the version is newer.

        Example:
            >>> Scenario.from_dict({"power": {"theta1": 0.6}}).power.theta1
            0.6
        """
        if not isinstance(data, Mapping):
            raise InputError(f"A scenario is an object of keys and values, not {shown(data)}.")
        check_version(data.get("version", FORMAT_VERSION))
        return cls().replace({key: value for key, value in data.items() if key != "version"})

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, with every key, which :meth:`from_dict` reads back.

        Example:
            >>> Scenario().to_dict()["rates"]
            {'center': 1.0, 'edge': 0.05}
        """
        data = {name: dataclasses.asdict(getattr(self, name)) for name in _SECTIONS}
        data["nodes"] = {name: list(position) for name, position in data["nodes"].items()}
        return {"version": FORMAT_VERSION, **data}

    def replace(self, changes: Mapping[str, Any]) -> "Scenario":
        """A copy with some keys changed.

        Args:
            changes: Values by dotted key, in each key's own unit. A position may be given whole, and the
                shorthands ``power.pmax_dbm``, ``power.noise_dbm`` and ``sic.xi_db`` set two keys each.

        Returns:
            A new :class:`Scenario`. This one stays as it is.

        Raises:
            InputError: A key is unknown, or a value is out of its range.

        Example:
            >>> Scenario().replace({"nodes.uav": [-5, -9, 12]}).nodes.uav
            Position(x=-5.0, y=-9.0, z=12.0)
        """
        changed = dict(_leaves(changes, as_arrays=False))
        values = flat(self) | changed
        touched = {key.partition(".")[0] for key in changed}
        parts = {
            name: _section(name, values) if name in touched else getattr(self, name) for name in _SECTIONS
        }
        return Scenario(**parts)


def _section(name: str, values: Values) -> Any:
    """The section of this name, with its keys' values."""
    if name == "nodes":
        positions = (Position(*(values[f"nodes.{node}.{axis}"] for axis in AXES)) for node in NODE_LABELS)
        return sections.Nodes(**dict(zip(NODE_LABELS, positions, strict=True)))
    kind = _SECTIONS[name]
    return kind(**{member.name: values[f"{name}.{member.name}"] for member in fields(kind)})


def _declared() -> Iterator[Parameter | Choice]:
    for node, label in NODE_LABELS.items():
        for (axis, declared), default in zip(AXES.items(), getattr(sections.Nodes(), node), strict=True):
            key = f"nodes.{node}.{axis}"
            yield dataclasses.replace(declared, key=key, default=default, label=f"{label} {declared.label}")
    for name, kind in _SECTIONS.items():
        for member in fields(kind):
            if member.metadata:
                yield dataclasses.replace(member.metadata["parameter"], key=f"{name}.{member.name}")


_SECTIONS: dict[str, Any] = {f.name: f.default_factory for f in fields(Scenario)}
SETTINGS = {setting.key: setting for setting in _declared()}
"""Every key that a scenario stores: the parameters, which hold numbers, and the choices, which hold words."""
PARAMETERS = {key: setting for key, setting in SETTINGS.items() if isinstance(setting, Parameter)}
CHOICES = {key: setting for key, setting in SETTINGS.items() if isinstance(setting, Choice)}
_read_all = attrgetter(*SETTINGS)
NUMERIC_KEYS = PARAMETERS | {key: declared for key, (declared, _) in SHORTHANDS.items()}
"""Every key that takes one number: the parameters and the shorthands."""
NODE_KEYS = tuple(f"nodes.{name}" for name in NODE_LABELS)
_NOT_OUTAGE = ("mobility.", "simulation.", "service.", "site.")
OUTAGE_KEYS = tuple(key for key in SETTINGS if not key.startswith(_NOT_OUTAGE))
"""The stored keys that outage depends on."""
STATIC_KEYS = tuple(key for key in NUMERIC_KEYS if not key.startswith(_NOT_OUTAGE))
"""The keys that can be swept: the numbers that outage depends on, with their shorthands."""
_SHAPES = tuple(key for key in PARAMETERS if key.startswith("fading.m_"))


def check_version(version: object) -> None:
    """Refuse a format that this release cannot read."""
    if isinstance(version, bool) or version != FORMAT_VERSION:
        raise InputError(
            f"version cannot be {shown(version)}: it must be the number {FORMAT_VERSION}. "
            "A scenario of a later version needs a newer NOMA Lab."
        )


def flat(scenario: Scenario) -> Values:
    """Every parameter of ``scenario`` by dotted key."""
    if not isinstance(scenario, Scenario):
        raise InputError(f"Expected a Scenario, not {shown(scenario)}; build one with Scenario.from_dict.")
    return dict(vars(scenario)["_values"])


def resolve(scenario: Scenario, vary: Mapping[str, Any] | None) -> tuple[Values, tuple[int, ...]]:
    """The scenario's values with the checked arrays of ``vary`` in place, and their joint shape."""
    varied = dict(_leaves({} if vary is None else vary, as_arrays=True))
    for key in varied:
        if key not in STATIC_KEYS:
            raise InputError(f"{key} cannot be varied: outage does not depend on it.")
    try:
        shape = np.broadcast_shapes(*(np.shape(array) for array in varied.values()))
    except ValueError:
        shapes = ", ".join(f"{key} {np.shape(array)}" for key, array in varied.items())
        raise InputError(f"The arrays in vary do not broadcast together: {shapes}.") from None
    return flat(scenario) | varied, shape


def has_whole_shapes(values: Values) -> bool:
    """Whether the closed form applies to every link. Real shapes cost some fifty times as much a point."""
    return all(np.all(values[key] % 1 == 0) for key in _SHAPES)


def with_whole_shapes(values: Values) -> Values:
    """The nearest scenario that is quick to evaluate, which may guide a search but gives no result."""
    return values | {key: float(max(round(values[key]), 1)) for key in _SHAPES}


def _leaves(changes: Mapping[str, Any], as_arrays: bool, prefix: str = "") -> Iterator[tuple[str, Real]]:
    """Expand sections, positions and shorthands into checked single parameters."""
    if not isinstance(changes, Mapping):
        holder = prefix.removesuffix(".") or "The changes"
        raise InputError(f"{holder} must hold keys and values, not {shown(changes)}.")

    def check(setting: Parameter | Choice, value: Any) -> Real:
        return setting.check_array(value) if as_arrays else setting.check(value)

    for name, value in changes.items():
        key = f"{prefix}{name}"
        if key in SETTINGS:
            yield key, check(SETTINGS[key], value)
        elif key in SHORTHANDS:
            declared, targets = SHORTHANDS[key]
            checked = check(declared, value)
            if key == "sic.xi_db":
                checked = _residual_share(checked)
            yield from ((target, checked) for target in targets)
        elif key in NODE_KEYS and not isinstance(value, Mapping):
            yield from _leaves(_coordinates(key, value), as_arrays, key + ".")
        elif key in _SECTIONS or key in NODE_KEYS:
            yield from _leaves(value, as_arrays, key + ".")
        else:
            raise unknown("key", key, [*NUMERIC_KEYS, *CHOICES, *NODE_KEYS, *_SECTIONS])


def _residual_share(decibels: Real) -> Real:
    """The linear residual. The foot of its range in dB stands for perfect cancellation."""
    share = np.where(decibels > sections.PERFECT_DB, 10 ** (decibels / 10), 0.0)
    return share if isinstance(decibels, np.ndarray) else float(share)


def _coordinates(key: str, value: Any) -> dict[str, Any]:
    """Split ``[x, y, z]``, or an array of shape ``(..., 3)``, by axis."""
    if isinstance(value, list | tuple) and value and isinstance(value[0], list | tuple | np.ndarray):
        value = _as_array(value)
    if isinstance(value, np.ndarray) and value.ndim:
        value = list(np.moveaxis(value, -1, 0))
    if not isinstance(value, list | tuple) or len(value) != len(AXES):
        ranges = f"x and y {AXES['x'].allowed}, z {AXES['z'].allowed}"
        raise InputError(f"{key} cannot be {shown(value)}: it takes three numbers, {ranges}.")
    return dict(zip(AXES, value, strict=True))


def _as_array(rows: Any) -> Any:
    try:
        return np.asarray(rows)
    except ValueError:
        return "rows of unequal length"
