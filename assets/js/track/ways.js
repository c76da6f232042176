// A doubt about a log: the track drawn each way that it can be read, on common scales, to choose from.
import { button, h, svg } from "../dom.js";
import { figure } from "./facts.js";

const [WIDTH, HEIGHT, MARGIN] = [140, 104, 9];
const [TIME, EAST, NORTH, UP] = [0, 1, 2, 3];

/** The least and the greatest of a column. */
function range(rows, column) {
  const values = rows.map((row) => row[column]);
  return [Math.min(...values), Math.max(...values)];
}

function plot(title, points, ...behind) {
  const [x, y] = points[0];
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "aria-hidden": "true" },
    behind,
    svg("polyline", { points: points.join(" ") }),
    svg("circle", { cx: x, cy: y, r: 3.5 }),
  );
  return h("span", { class: "sketch" }, picture, title);
}

function fromAbove(sketches) {
  const widest = (column) =>
    Math.max(...sketches.map((sketch) => range(sketch, column)).map(([low, high]) => high - low), 1e-9);
  const scale = Math.min((WIDTH - 2 * MARGIN) / widest(EAST), (HEIGHT - 2 * MARGIN) / widest(NORTH));
  return (sketch) => {
    const [east, north] = [EAST, NORTH]
      .map((column) => range(sketch, column))
      .map(([low, high]) => (low + high) / 2);
    return plot(
      "From above, north up",
      sketch.map((row) => [
        WIDTH / 2 + (row[EAST] - east) * scale,
        HEIGHT / 2 - (row[NORTH] - north) * scale,
      ]),
    );
  };
}

function overTime(sketches) {
  const withGround = [[0, 0, 0, 0], ...sketches.flat()];
  const [[, end], [low, high]] = [range(withGround, TIME), range(withGround, UP)];
  const level = (height) => HEIGHT - MARGIN - ((height - low) / (high - low || 1)) * (HEIGHT - 2 * MARGIN);
  const place = (row) => [MARGIN + (row[TIME] / end) * (WIDTH - 2 * MARGIN), level(row[UP])];
  const ground = () => svg("rect", { y: level(0), width: WIDTH, height: HEIGHT - level(0) });
  return (sketch) => plot("Height over time", sketch.map(place), ground());
}

/** One button for each way. `settle` gets the choices of the one that is pressed. */
export function ways(offered, settle) {
  const sketches = offered.map((way) => way.sketch);
  const views = [fromAbove(sketches), overTime(sketches)];
  const option = ({ label, choices, duration, reach, heights }, i) =>
    button(
      [
        h("strong", {}, label[0].toUpperCase() + label.slice(1)),
        views.map((view) => view(sketches[i])),
        h(
          "span",
          { class: "extent" },
          `Height ${heights.map(figure).join(" to ")} m; ${figure(duration)} s; reaches ${figure(reach)} m`,
          i === 0 && offered.length > 1 && h("small", {}, "default"),
        ),
      ],
      () => settle(choices),
      { class: "way" },
    );
  return h("div", { class: "ways", role: "group", "aria-labelledby": "track-message" }, offered.map(option));
}
