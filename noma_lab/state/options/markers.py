"""How the simulated markers are found."""

from noma_lab.state.options.option import choice

DECLARED = [
    choice(
        "markers.method",
        "Simulation",
        {"plain": "Plain trials", "importance": "Seek rare outages"},
        "Seeking (importance sampling) draws bad luck often and corrects for it, to measure outages down to "
        "one in a billion. Plain trials are the more precise for common ones.",
    ),
]
