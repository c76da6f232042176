"""The lessons: their words, their scenarios and their controls."""

from dataclasses import dataclass, field
from typing import Any

from noma_core.scenario import Scenario
from noma_core.scenario.presets import pace, preset
from noma_lab.state import State
from noma_lab.state.options.learn import LESSON_KEYS


@dataclass(frozen=True)
class Lesson:
    title: str
    text: tuple[str, ...]
    try_this: str
    scenario: Scenario
    sliders: tuple[str, ...]
    formulas: tuple[str, ...]
    """With ``_{...}`` and ``^{...}`` for indices."""
    route: str = ""
    options: dict[str, Any] = field(default_factory=dict)
    """Page choices of the link into the full tool."""

    def scenario_in(self, state: State) -> Scenario:
        """The lesson's scenario with the student's changes."""
        changes = {key: state.options[f"lesson.{key}"] for key in LESSON_KEYS}
        return self.scenario.replace({key: value for key, value in changes.items() if value is not None})


_CLASSROOM = Scenario().replace(
    {
        "nodes.uav": [-7, -9, 16],
        "rates": {"center": 0.5, "edge": 0.25},
        "sic.xi_db": -20,
        "power.theta1": 0.5,
        "power.theta2": 0.5,
    }
)

LESSONS = {
    "relay": Lesson(
        "Two phases and a relay",
        (
            "Two people send data to one mast, the fusion centre. The centre user is close and gets through "
            "directly. The edge user is blocked, so a drone (the UAV) passes their message on.",
            "That takes two phases. In phase 1 both users speak, and the UAV listens for the edge user. In "
            "phase 2 the UAV repeats what it understood while the centre user sends something new. A "
            "packet that does not arrive is an outage.",
        ),
        "Raise the UAV from the ground. Higher up it sees over the obstacles, and more edge packets arrive.",
        Scenario(),
        ("nodes.uav.z",),
        ("edge outage = 1 − Pr[the UAV decodes] × Pr[the fusion centre decodes the relay]",),
    ),
    "cancel": Lesson(
        "Sharing and cancelling",
        (
            "The users could take turns, which is called OMA. With NOMA they speak at once on the same "
            "channel, and so need half the time. The price is that each is noise to the other.",
            "A receiver untangles them in two steps. It decodes one signal while the other is still in the "
            "way, subtracts it, and then hears the second almost alone. What the subtraction leaves is the "
            "residual. A signal decodes if its SINR, its power over all that is in the way, is high "
            "enough; each 10 dB is ten times more.",
        ),
        "Set the split θ₁, the centre user's share of the power, to 0.9. The edge user is buried before "
        "cancelling, and clear after it.",
        _CLASSROOM,
        ("power.theta1", "sic.xi_db"),
        (
            "SINR = wanted power / (interference + noise)",
            "a packet at rate R decodes if SINR > 2^{2R} − 1",
        ),
    ),
    "order": Lesson(
        "Who goes first?",
        (
            "Only a signal that was decoded can be subtracted. Start with a faded one and it fails, and "
            "the other is lost with it.",
            "Channels fade at random from one packet to the next, so any fixed order is sometimes the "
            "wrong one. Adaptive decoding (ADM) looks at both channels each time and starts with the "
            "stronger.",
        ),
        "Both columns get the same channels. Find the step that parts them, then draw a few more.",
        _CLASSROOM.replace({"simulation.seed": 2}),
        ("power.pmax_dbm",),
        ("ADM decodes C first if |h_{C}|^{2} ≥ |h_{E}|^{2}, whatever the transmit powers",),
        "compare",
    ),
    "plane": Lesson(
        "Every channel at once",
        (
            "A receiver's luck is two numbers: the gain of each channel. So each transmission is a dot on "
            "this plane, and the region it lands in decides whether the edge user's packet survives.",
            "A fixed order has one safe region. ADM takes a part of each, on either side of the diagonal. "
            "The outage is the share of the dots that are lost.",
        ),
        "Switch to a fixed order and watch a region close. Then go back to ADM and raise the edge user's "
        "rate to 0.8: a gap opens along the diagonal.",
        _CLASSROOM,
        ("power.theta1", "power.theta2", "rates.edge", "sic.xi_db"),
        (
            "u = (p_{y} y / t_{y} − 1) / p_{x}, the most interference the wanted gain y can bear",
            "v = t_{x} (p_{y} y + 1) / p_{x}, the least gain X at which the other signal decodes",
            "Pr[loss] = Pr[u ≤ X < ky] + Pr[ky ≤ X < v] + Pr[X ≥ max(ky, v)] e^{−u/r}, with k = 1 for ADM",
        ),
    ),
    "floor": Lesson(
        "Residuals and floors",
        (
            "More power beats noise. It does not beat interference, because the other signal, and whatever "
            "stays of it after cancelling, grows just as fast.",
            "So outage falls with power only down to a floor. The pale bands show the same system with "
            "perfect cancellation. The centre user's phase 1 packet has the fusion centre to itself, and "
            "has no floor.",
        ),
        "Slide the residual from −30 dB up to 0 dB, and watch the floors rise off their pale bands.",
        _CLASSROOM.replace({"rates": {"center": 0.25, "edge": 0.25}, "sic.xi_db": -10}),
        ("sic.xi_db", "power.pmax_dbm"),
        ("after cancelling, SINR = P_{y} y / (P_{x} ξ G z + noise), G the mean path gain and z exponential",),
    ),
    "split": Lesson(
        "Splitting the power",
        (
            "Each phase has one power budget. The share θ goes to the centre user, and the rest to the "
            "edge user in phase 1 or the UAV in phase 2.",
            "Throughput adds up the rates that arrive. It does not care who is served, so its peak is not "
            "always fair.",
        ),
        "Click near the star. Then lower the power to 10 dBm: the star runs to the corner that gives the "
        "edge user nothing.",
        Scenario(),
        ("power.pmax_dbm",),
        ("throughput = [R_{C} (2 − OP_{C1} − OP_{C2}) + R_{E} (1 − OP_{E})] / 2",),
        "optimize",
    ),
    "fly": Lesson(
        "Where to fly",
        (
            "The UAV has to hear the edge user and be heard at the fusion centre. Flying higher clears the "
            "view of both, and makes both paths longer.",
            "The map shows the edge user's outage for each spot the UAV could hover over. Bright is good.",
        ),
        "Click the brightest spot, then climb to 30 m. The views clear, and the best outage falls several "
        "times over.",
        _CLASSROOM.replace({"nodes.uav.z": 8}),
        ("nodes.uav.z",),
        ("Pr[line of sight] = 1 / (1 + a e^{−b (J − a)}), J the elevation in degrees",),
        "optimize",
        {"optimize.result": "op_edge", "optimize.goal": "op_edge"},
    ),
    "move": Lesson(
        "Moving users",
        (
            "People walk, and the UAV follows the edge user. An order that suits one arrangement is wrong "
            "for the next, so a fixed receiver's throughput swings as they go.",
            "ADM chooses afresh for every packet, and needs no plan of where anyone is.",
        ),
        "Shrink the roaming radius to 1 m and the swings die away. Widen it, and see which line stays flat "
        "the longest.",
        preset("paper-mobility").replace(pace(3)),
        ("mobility.radius_m", "power.pmax_dbm"),
        ("a walker's distance r from the middle of a unit disc has a density ∝ r (1 − r^{2}) E(r^{2})",),
        "mobility",
    ),
}
