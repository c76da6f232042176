"""The lessons: their words, their scenarios and their controls."""

from dataclasses import dataclass, field
from typing import Any

from noma_core.scenario import Scenario
from noma_core.scenario.presets import pace, preset
from noma_lab.lessons import worth
from noma_lab.state import State
from noma_lab.state.options.learn import LESSON_KEYS


@dataclass(frozen=True)
class Lesson:
    tab: str
    title: str
    text: tuple[str, ...]
    try_this: str
    place: str
    scenario: Scenario
    """Saved links hold only the student's changes to this, so a released lesson keeps its scenario."""
    sliders: tuple[str, ...]
    formulas: tuple[str, ...]
    """With ``_{...}`` and ``^{...}`` for indices."""
    route: str = ""
    """The page that “Open this in the full tool” leads to."""
    options: dict[str, Any] = field(default_factory=dict)
    """Page choices of the link into the full tool."""
    note: str = ""
    """A remark in smaller type, on a unit or an assumption that the lesson is the first to meet."""
    quotes_edge_loss: bool = True
    """False where there is no edge user, or one who moves and so has no single loss."""

    def scenario_in(self, state: State) -> Scenario:
        """The lesson's scenario with the student's changes."""
        changes = {key: state.options[f"lesson.{key}"] for key in LESSON_KEYS}
        scenario = self.scenario.replace({key: value for key, value in changes.items() if value is not None})
        return worth.in_service(scenario) if self.route == "plan" else scenario


_PAPER, _CLASS = "the research paper's example", "a classroom example"
_CLASSROOM = Scenario().replace(
    {
        "nodes.uav": [-7, -9, 16],
        "rates": {"center": 0.5, "edge": 0.25},
        "sic.xi_db": -20,
        "power.theta1": 0.5,
        "power.theta2": 0.5,
    }
)
# Half of 26 dBm is a phone's 23 dBm. The drone is about where Plan puts it for the village's own service.
_VILLAGE = preset("village").replace(
    {"nodes.uav": [-911, -6, 120], "power.pmax_dbm": 26, "power.theta1": 0.5, "power.theta2": 0.5}
)

LESSONS = {
    "primer": Lesson(
        tab="Fading",
        title="A signal fades",
        text=(
            "A phone sends data to a mast in packets. The way between them is the channel, and the tiny "
            "share of the power that gets through is the channel gain. Power is counted in dBm: 0 dBm is "
            "1 milliwatt (mW), and each 10 dB multiplies it by ten.",
            "Echoes add and cancel as the user walks: that is fading. A packet under the threshold is lost "
            "in the noise. The share lost is the outage, or loss.",
        ),
        try_this="Raise the power until the outage is acceptable. Then raise the data rate.",
        place="one user, close to the mast",
        scenario=Scenario().replace({"power.pmax_dbm": 10, "power.theta1": 1, "simulation.seed": 15}),
        sliders=("power.pmax_dbm", "rates.center"),
        formulas=(
            "dBm = 10 log_{10}(power / 1 mW)",
            "1 W = 10^{3} mW = 10^{6} µW = 10^{9} nW = 10^{12} pW",
            "threshold = noise × (2^{2R} − 1), for a rate R sent in half of the time",
        ),
        quotes_edge_loss=False,
        note="The band is the slice of radio frequencies in use. A data rate counts bits a second for each "
        "hertz of it: in a 10 MHz band, 1 bit/s/Hz is 10 Mbit/s.",
    ),
    "relay": Lesson(
        tab="Relay",
        title="Two phases and a relay",
        text=(
            "Now two people send to the mast (or fusion centre). The centre user is close, and gets through "
            "directly. The edge user is blocked, so a drone (or UAV) passes their packets on.",
            "That takes two phases. In phase 1 both users speak, and the drone listens for the edge user. "
            "In phase 2 the drone repeats what it understood while the centre user sends something new.",
        ),
        try_this="Raise the drone from the ground, and count the edge packets that arrive. A thicker line "
        "is a stronger link. Heights are not to scale.",
        place=_PAPER,
        scenario=Scenario(),
        sliders=("nodes.uav.z",),
        formulas=("edge outage = 1 − Pr[the drone decodes] × Pr[the mast decodes the relay]",),
        note="The two senders of a phase share one power budget. That is the model's rule, which lets any "
        "split of the power be judged at the same total. Real phones have a limit each, as in lesson "
        "11.",
    ),
    "cancel": Lesson(
        tab="Cancelling",
        title="Sharing and cancelling",
        text=(
            "The users could take equal turns. In NOMA, non-orthogonal multiple access, they speak at once: "
            "each has twice the airtime, but is interference to the other.",
            "A packet decodes if its SINR, the signal to interference-plus-noise ratio, passes a threshold. "
            "Here the edge user has faded, and is buried. So the drone decodes the centre user first, and "
            "subtracts their signal. What this cancelling leaves is the residual.",
        ),
        try_this="Raise the residual until the edge user stays buried. Then move the split θ₁, the centre "
        "user's share of the power budget.",
        place=_CLASS,
        scenario=_CLASSROOM,
        sliders=("power.theta1", "sic.xi_db"),
        formulas=(
            "SINR = wanted power / (interference + noise)",
            "a packet at rate R decodes if SINR > 2^{2R} − 1",
        ),
        note="Below 0 dB a signal is weaker than what is in its way. A slow packet can bear a little of "
        "that.",
    ),
    "signals": Lesson(
        tab="Signals",
        title="One signal inside another",
        text=(
            "A sender has only a few wave shapes, its symbols. Each stands for some bits, and is drawn here "
            "as a point. In the air the two users' points add, and noise blurs the sum.",
            "The weaker signal only nudges the stronger, so the nearest symbol of the stronger is usually "
            "the one that was sent. Subtract it, and the weaker is left. These bits are bare: nothing "
            "repairs a wrong one.",
        ),
        try_this="Switch to the weaker channel first, and follow the red. Then lower the power until the "
        "clouds cross the lines.",
        place=_CLASS,
        scenario=_CLASSROOM.replace({"simulation.seed": 94}),
        sliders=("power.pmax_dbm", "power.theta1"),
        formulas=(
            "received = h_{1} x_{1} + h_{2} x_{2} + noise, for symbols x through channels h",
            "remainder = received − h_{1} × (the decision on x_{1})",
        ),
        route="compare",
        options={"compare.result": "goodput"},
    ),
    "order": Lesson(
        tab="Order",
        title="Who goes first?",
        text=(
            "Back to packets, which carry spare bits to repair errors. So unlike lesson 4's bare bits, a "
            "slow packet can go first even if it is somewhat weaker. One that is too weak fails, and the "
            "other is lost with it.",
            "Channels fade at random, so any fixed order is sometimes the wrong one. The adaptive decoding "
            "mechanism (ADM) compares the two channel gains each time, and starts with the stronger.",
        ),
        try_this="Both columns get the same channels. Find the step that parts them, then draw a few more.",
        place=_CLASS,
        scenario=_CLASSROOM.replace({"simulation.seed": 2}),
        sliders=("power.pmax_dbm",),
        formulas=("ADM decodes C first if |h_{C}|^{2} ≥ |h_{E}|^{2}, whatever the transmit powers",),
        route="compare",
        options={"compare.result": "goodput"},
        note="A fixed order names who goes first at the drone, then at the mast. The tick on a bar is "
        "the SINR that the packet needs.",
    ),
    "plane": Lesson(
        tab="All channels",
        title="Every channel at once",
        text=(
            "Each transmission is a dot, placed by the two users' channel gains: the shares of their power "
            "that arrive. Its region decides the edge packet's fate.",
            "A fixed order has one safe region. ADM takes a part of each, on either side of the diagonal. "
            "The outage is the share of the dots that are lost.",
        ),
        try_this="Switch to a fixed order and watch a region close. Then, with ADM, raise the edge user's "
        "rate to 0.8.",
        place=_CLASS,
        scenario=_CLASSROOM,
        sliders=("power.theta1", "power.theta2", "rates.edge", "sic.xi_db"),
        formulas=(
            "u = (p_{y} y / t_{y} − 1) / p_{x}, the most interference the wanted gain y can bear",
            "v = t_{x} (p_{y} y + 1) / p_{x}, the least gain X at which the other signal decodes",
            "Pr[loss] = Pr[u ≤ X < ky] + Pr[ky ≤ X < v] + Pr[X ≥ max(ky, v)] e^{−u/r}, with k = 1 for ADM",
        ),
    ),
    "floor": Lesson(
        tab="Floors",
        title="Residuals and floors",
        text=(
            "More power beats noise. It does not beat interference, because the other signal, and whatever "
            "stays of it after cancelling, grows just as fast.",
            "So outage falls with power only down to a floor. The pale lines show the same users with "
            "no residual. The centre user's phase 1 packet has the mast to itself, and so has no "
            "floor.",
        ),
        note="The upright dotted line marks the power budget that is set.",
        try_this="Slide the residual from −30 dB up to 0 dB, and watch the floors rise off their pale lines.",
        place=_CLASS,
        scenario=_CLASSROOM.replace({"rates": {"center": 0.25, "edge": 0.25}, "sic.xi_db": -10}),
        sliders=("sic.xi_db", "power.pmax_dbm"),
        formulas=(
            "after cancelling, SINR = P_{y} y / (P_{x} ξ G z + noise), G the mean path gain, z exponential",
        ),
    ),
    "split": Lesson(
        tab="Power split",
        title="Splitting the power",
        text=(
            "Each phase has one power budget. The split θ is the centre user's share; the rest goes to the "
            "edge user in phase 1 and to the drone in phase 2.",
            "Goodput adds up the rates that arrive: the centre user's two packets and the edge user's one. "
            "It does not care who is served, so its peak is not always fair.",
        ),
        try_this="Click near the star. Then lower the power to 10 dBm, and see where the star goes.",
        place=_PAPER,
        scenario=Scenario(),
        sliders=("power.pmax_dbm",),
        formulas=(
            "goodput = R_{C} (2 − OP_{C1} − OP_{C2}) + R_{E} (1 − OP_{E}), for rates R and outages OP",
        ),
        route="optimize",
        options={"optimize.result": "goodput"},
        note="As in lesson 1, 1 bit/s/Hz is 10 Mbit/s in this band. The centre user sends that much in "
        "each of the two phases.",
    ),
    "fly": Lesson(
        tab="Where to fly",
        title="Where to fly",
        text=(
            "The drone has to hear the edge user and be heard at the mast. Flying higher makes a line of "
            "sight, a clear straight path, more likely to both. It also makes both paths longer.",
            "The map shows the edge user's outage for each spot the drone could hover over. Bright is good. "
            "Here that is between the edge user and the mast, and away from the centre user, who interferes.",
        ),
        try_this="Click the brightest spot, then climb to 30 m and look for it again.",
        place=_CLASS,
        scenario=_CLASSROOM.replace({"nodes.uav.z": 8}),
        sliders=("nodes.uav.z",),
        formulas=("Pr[line of sight] = 1 / (1 + a e^{−b (J − a)}), J the elevation in degrees",),
        route="optimize",
        options={"optimize.result": "op_edge", "optimize.goal": "op_edge"},
    ),
    "move": Lesson(
        tab="Moving",
        title="Moving users",
        text=(
            "Each user walks about in their circle, and the drone follows the edge user. A fixed order that "
            "suits one arrangement is wrong for the next, so its goodput swings as they go.",
            "ADM chooses afresh for every packet, and needs no plan of where anyone is.",
        ),
        try_this="Play the walk, and see where everyone is when a line dips. Then shrink the roaming "
        "radius to 1 m.",
        place="the paper's example with walking users",
        scenario=preset("paper-mobility").replace(pace(3)),
        sliders=("mobility.radius_m", "power.pmax_dbm"),
        formulas=(
            "a walker's distance r from the middle of a unit disc has a density ∝ r (1 − r^{2}) E(r^{2})",
        ),
        route="mobility",
        options={"play.rate": "goodput"},
        quotes_edge_loss=False,
    ),
    "worth": Lesson(
        tab="Worth it?",
        title="Is it worth it?",
        text=(
            "NOMA has two rivals. Equal turns halve each user's airtime. A scheduler, as in 4G and 5G, "
            "divides the band by need, so nothing interferes.",
            "Judge by what arrives and by the edge user's loss: a fixed order can deliver more by dropping "
            "the edge user. ADM can beat equal turns, and at modest rates comes near the scheduler.",
        ),
        try_this="Click the three cases. Each busy one raises one rate of the light load.",
        place="a village 1.5 km from the mast",
        scenario=worth.in_service(_VILLAGE.replace(worth.CASES["Busy centre user"])),
        sliders=("service.center_mbps", "service.edge_mbps", "service.bandwidth_mhz", "sic.xi_db"),
        formulas=(
            "Mbit/s that arrive = goodput × bandwidth in MHz",
            "a rate R needs an SINR of 2^{2R} − 1 with NOMA, and 2^{4R} − 1 with equal turns",
            "in a share w of the band it needs 2^{2R/w} − 1, and meets only w of the noise",
        ),
        route="plan",
    ),
}


def number_of(name: str) -> int:
    return list(LESSONS).index(name) + 1
