// Plotly sizes and raises an exponent in % and em, and leaves it to the viewer to align the line that holds it.
// Browsers manage that, but CairoSVG and LibreOffice do not, so exports state it all in pixels. Characters such
// as ₁ and ⁻ are set in the same way, since CairoSVG draws a box for any that the font lacks.
import { $$, assign } from "../dom.js";
import { widthOf } from "./type.js";

/** Larger than Plotly's 70 %, so that an exponent stays legible in 8 pt type. */
const SCRIPT_SIZE = 0.88;
/** How far a script's baseline lies under that of its line, as shares of the type's size. */
const DROPS = { superscript: -0.42, subscript: 0.21 };
const SUPERSCRIPTS = /[⁰¹²³⁴-⁹⁻]+/;
const SCRIPTS = new RegExp(`(${SUPERSCRIPTS.source}|[₀-₉]+)`);
const SHARE_BEFORE_ANCHOR = { middle: 0.5, end: 1 };

/** The runs of text in `node`, each as `{ words, script }`. `script` is a key of DROPS, or undefined. */
function runsOf(node, script) {
  if (node.nodeType === Node.TEXT_NODE) {
    const pieces = node.data.replaceAll("\u200b", "").split(SCRIPTS).filter(Boolean);
    return pieces.map((words) => {
      if (!SCRIPTS.test(words)) return { words, script };
      return {
        words: words.normalize("NFKC"),
        script: SUPERSCRIPTS.test(words) ? "superscript" : "subscript",
      };
    });
  }
  if (node.style.fontSize.endsWith("%")) {
    script = parseFloat(node.getAttribute("dy")) < 0 ? "superscript" : "subscript";
  }
  return [...node.childNodes].flatMap((child) => runsOf(child, script));
}

/** A copy of `text` for each run of its `line`, placed where that run belongs. */
function placedRuns(text, line) {
  const size = parseFloat(text.style.fontSize || text.getAttribute("font-size"));
  const bold = text.getAttribute("font-weight") === "bold";
  const runs = runsOf(line).map(({ words, script }) => {
    const ownSize = script ? SCRIPT_SIZE * size : size;
    return { words, ownSize, drop: DROPS[script] ?? 0, width: widthOf(words, ownSize, bold) };
  });
  const lineWidth = runs.reduce((sum, run) => sum + run.width, 0);
  const baseline = Number(line.getAttribute("y")) + size * (parseFloat(line.getAttribute("dy")) || 0);
  let x =
    Number(line.getAttribute("x")) - lineWidth * (SHARE_BEFORE_ANCHOR[text.getAttribute("text-anchor")] ?? 0);
  return runs.map(({ words, ownSize, drop, width }) => {
    const indent = words.startsWith(" ") ? widthOf(" ", ownSize) : 0; // viewers drop a leading space
    const place = { x: (x + indent).toFixed(2), y: (baseline + drop * size).toFixed(2), dy: null };
    const piece = assign(text.cloneNode(), { ...place, "text-anchor": "start" });
    piece.style.fontSize = `${Number(ownSize.toFixed(3))}px`;
    piece.textContent = words.trim();
    x += width;
    return piece;
  });
}

/** Replace each text under `root` that has several lines or a script by plain texts, one for each run. */
export function makeTextAbsolute(root) {
  for (const text of $$("text", root)) {
    if (!text.querySelector("tspan[dy]") && !SCRIPTS.test(text.textContent)) continue;
    const lines = $$("tspan.line", text);
    text.replaceWith(...(lines.length ? lines : [text]).flatMap((line) => placedRuns(text, line)));
  }
}
