// Runs inside the hidden frame in which a snapshot is opened (stage.js), and reads what its slide will show.
import { post } from "../api.js";
import { $, $$ } from "../dom.js";
import { chartPicture, prepareChart } from "../export/chart-picture.js";
import { blocksOf, keyNumberElements, keyNumbers, verdict, verdictNote } from "../export/content.js";
import { mapPicture } from "../export/map-picture.js";
import { holderOf, isShown, pageOf, parts, shareOnScreen, shownQuery, textOf, titleOf } from "../parts.js";
import { store } from "../store.js";
import { settled } from "../views.js";

const CHART_TYPE_PX = 13;

async function waitFrames(count) {
  for (let frame = 0; frame < count; frame++) await new Promise(requestAnimationFrame);
}

async function drawMap(map, width, height) {
  const drawAt = async (mapHeight) => {
    map.style.cssText += `;position:fixed;left:0;top:0;min-height:0;max-height:none;width:${width}px;height:${mapHeight}px`;
    await waitFrames(3); // it fits itself to its new size
    return mapPicture(map);
  };
  const picture = await drawAt(height);
  const keyHeight = picture.height - height;
  return keyHeight > 0 ? drawAt(height - keyHeight) : picture;
}

/** A chart or a map as `{ title, draw(width, height) }`. */
async function drawingOf({ kind, element, heading }, holder) {
  if (kind === "map") {
    return { title: heading ?? titleOf(holder), draw: (width, height) => drawMap(element, width, height) };
  }
  const prepared = await prepareChart(element, "screen");
  const draw = (width, height) => chartPicture(prepared, { width, height, size: CHART_TYPE_PX });
  return { title: prepared.title, draw };
}

/** Lists, each under its heading, as the columns of a table. */
function listsAsTable(lists) {
  const depth = Math.max(...lists.map(({ items }) => items.length));
  const rows = Array.from({ length: depth }, (_, row) => lists.map(({ items }) => items[row] ?? ""));
  return { rows: [lists.map(({ heading }) => heading ?? ""), ...rows], align: "left" };
}

/**
 * What fills the slide, and the `blocks` that it shows: `{ drawings }`, `{ table }` or neither. There is one
 * drawing, except for maps that a page sets as a pair, such as the relay's two phases.
 */
async function mainContent(blocks, holder) {
  const of = (...kinds) => blocks.filter(({ kind }) => kinds.includes(kind));
  const pictures = of("chart", "map");
  if (pictures.length) {
    const chosen = pictures.find(({ element }) => element.id === store.values.focus) ?? pictures[0];
    const pair = chosen.element.closest(".phases");
    const shown = pair ? pictures.filter(({ element }) => pair.contains(element)) : [chosen];
    const drawings = [];
    for (const block of shown) drawings.push(await drawingOf(block, holder));
    return { drawings, blocks: shown };
  }
  const title = titleOf(holder);
  if (of("list").length) return { table: { title, ...listsAsTable(of("list")) }, blocks: of("list") };
  const table = of("table").find(({ rows }) => rows.length);
  if (!table) return { blocks: [] };
  const align = getComputedStyle($$("td, th", table.element).at(-1)).textAlign === "right" ? "right" : "left";
  return { table: { title, rows: table.rows, align }, blocks: [table] };
}

/** A block as lines of the speaker's notes. */
function asNotes({ kind, text, items, rows }) {
  if (kind === "text") return [text];
  if (kind === "table") return rows.map((cells) => cells.join(" | "));
  return items ?? [];
}

/** The snapshot's own part, or else the page's first picture that has a verdict or a sentence to go with it. */
function chosenHolder() {
  const named = holderOf(store.values.focus);
  if (named && isShown(named)) return named;
  const lesson = $$(".lesson-picture").find(isShown);
  const pictured = parts().filter((part) => part.pictured);
  const first = pictured.find(({ holder }) => verdict() || $(".sentence", holder)) ?? parts()[0];
  return lesson ?? first?.holder ?? $$("main .card").find(isShown);
}

/** Wait until the slide's part and the page's numbers are computed and at rest, and return the part. */
async function settledHolder() {
  while (!$("main")) await waitFrames(1);
  await waitFrames(2);
  // A lesson's parts appear with its results, so those of the first screen are waited for before choosing.
  const named = holderOf(store.values.focus);
  const firstScreen = $$("main .card").filter((card) => isShown(card) && shareOnScreen(card) > 0.5);
  const needed = [...(named ? [named] : firstScreen), ...keyNumberElements(), verdict()].filter(Boolean);
  await Promise.all(needed.map((element) => settled(element)));
  const holder = chosenHolder();
  await settled(holder);
  for (const animation of document.getAnimations()) {
    if (Number.isFinite(animation.effect.getComputedTiming().endTime)) animation.finish();
  }
  // A path is shown half travelled, and still.
  for (const scrub of $$(".transport input[type=range]")) {
    scrub.value = scrub.max / 2;
    scrub.dispatchEvent(new Event("input"));
  }
  return holder;
}

/** The content of the slide, as layout.js takes it. */
async function capture() {
  const holder = await settledHolder();
  const blocks = blocksOf(holder);
  const main = await mainContent(blocks, holder);
  const texts = blocks.filter(({ kind }) => kind === "text");
  const ownId = `${main.blocks[0]?.element.id}-sentence`;
  const own = texts.find(({ element }) => element.id === ownId) ?? texts[0];
  const others = blocks.filter((block) => block !== own && !main.blocks.includes(block));
  // A page's verdict speaks for the whole page, and a part's own sentence for that part.
  const wholePage = !store.values.focus;
  const messages = wholePage ? [textOf(verdict()), own?.text] : [own?.text, textOf(verdict())];

  const { scheme, headline, assumptions } = (await post("view/report", { query: shownQuery(holder) }))
    .content;
  // A verdict has numbers of its own. Any other page shows the scenario as it is set.
  const planned = verdict() ? keyNumbers() : [];
  let setting = "at this scenario";
  if (planned.length) setting = "as planned";
  else if ($$(".player, .walk").some(isShown)) setting = "with the nodes at rest";
  return {
    drawings: main.drawings,
    table: main.table,
    messages: messages.filter(Boolean),
    details: [verdictNote(), ...others.flatMap(asNotes)].filter(Boolean),
    numbers: planned.length ? planned : headline,
    numbersTitle: `${scheme}, ${setting}`,
    assumptions: pageOf(holder) === "plan" ? assumptions.planned : assumptions.asSet,
  };
}

document.documentElement.dataset.theme = "light";
window.frameElement.dispatchEvent(new CustomEvent("captured", { detail: capture() }));
