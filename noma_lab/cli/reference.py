"""Writes docs/parameters.md from the declarations: ``python -m noma_lab.cli.reference``."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from noma_core.scenario import SETTINGS
from noma_core.scenario.parameter import Choice, Parameter
from noma_core.scenario.presets import ENVIRONMENTS, PRESETS, SHADOWING, Preset, preset
from noma_core.scenario.sections import SHORTHANDS
from noma_lab.state import State


def _table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    titles = list(header)
    return "\n".join(
        "| " + " | ".join(map(str, row)) + " |" for row in (titles, ["---"] * len(titles), *rows)
    )


def _group(title: str, group: Mapping[str, Preset]) -> str:
    keys = [f"`{key}`" for key in next(iter(group.values())).changes]
    return _table([title, *keys], ([member.label, *member.changes.values()] for member in group.values()))


def _row(setting: Parameter | Choice) -> list[str]:
    default = setting.default if isinstance(setting, Choice) else f"{setting.default:g}"
    return [f"`{setting.key}`", default, setting.allowed, f"{setting.label}. {setting.help}"]


def manual_page() -> str:
    parameters = map(_row, SETTINGS.values())
    shorthands = (
        [f"`{key}`", p.allowed, "`{}`, `{}`".format(*sets)] for key, (p, sets) in SHORTHANDS.items()
    )
    presets = (
        [
            f"`{name}`",
            member.label,
            ", ".join(f"`{pair}`" for pair in State.of(preset(name)).query.split("&")[1:]),
        ]
        for name, member in PRESETS.items()
    )
    parts = [
        "# Parameters",
        "These keys are the same in links, files, `--set` and Python. A position may also be given whole, "
        "as in\n`nodes.uav=-5,-9,12`. A slowest speed may not exceed its fastest.\n"
        "A key that holds a word cannot be swept.",
        _table(["Key", "Default", "Range", "Meaning"], parameters),
        "## Shorthands",
        _table(["Key", "Range", "Sets"], shorthands),
        "## Presets",
        _table(["Name", "Label", "Changes from the defaults"], presets),
        "Environments are from Al-Hourani et al., and the three shadowing levels from Abdi et al. Both are "
        "as\nwidely quoted; the originals were not consulted.",
        _group("Environment", ENVIRONMENTS),
        _group("Shadowing", SHADOWING),
    ]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    Path("docs/parameters.md").write_text(manual_page(), encoding="utf-8")
