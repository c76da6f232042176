// Runs inside the hidden frame in which a snapshot is opened (stage.js), and reads what its slide will show.
import { post } from "../api.js";
import { $, $$ } from "../dom.js";
import { chartPicture, prepared } from "../export/chart-picture.js";
import { blocksOf, keyNumberElements, keyNumbers, verdict, verdictNote } from "../export/content.js";
import { mapPicture } from "../export/map-picture.js";
import { holderOf, isShown, parts, PICTURES, shareInView, shownQuery, textOf, titleOf } from "../parts.js";
import { store } from "../store.js";
import { settled } from "../views.js";

const SIDE_BY_SIDE = 3;
const MOST_PICTURES = 6;
const CHART_TYPE = 13;
const frames = async (count) => {
  while (count--) await new Promise(requestAnimationFrame);
};

async function drawMap(map, width, height, again = true) {
  map.style.cssText += `;position:fixed;left:0;top:0;min-height:0;max-height:none;width:${width}px;height:${height}px`;
  await frames(3); // it fits itself to its new size
  const picture = mapPicture(map);
  // Its key goes under it, and must fit too.
  return again && picture.height > height ? drawMap(map, width, 2 * height - picture.height, false) : picture;
}

/** A card's pictures and tables. A picture has `draw(width, height)`, and a table has `rows`. */
async function panelsOf(holder, withTables) {
  // Several tables would crowd out a picture, so they are left out, with the words that go with them.
  const crowded = $(PICTURES, holder) && $$(".table", holder).filter(isShown).length > 1;
  const asides = crowded
    ? $$(".table", holder).map((table) => ($(PICTURES, table.parentNode) ? table : table.parentNode))
    : [];
  const blocks = blocksOf(holder).filter(({ element }) => !asides.some((aside) => aside.contains(element)));
  const of = (...kinds) => blocks.filter(({ kind }) => kinds.includes(kind));
  const headingOf = (block) =>
    blocks.slice(0, blocks.indexOf(block)).findLast(({ kind }) => kind === "heading")?.text;
  const texts = new Set(of("text"));
  const panels = [];
  for (const block of of("chart", "map")) {
    const { kind, element } = block;
    const own = [...texts].find((text) => text.element.id === `${element.id}-sentence`);
    texts.delete(own);
    const sheet = kind === "chart" && (await prepared(element, "screen"));
    const draw = (width, height) =>
      sheet ? chartPicture(sheet, { width, height, size: CHART_TYPE }) : drawMap(element, width, height);
    const shared = of("chart", "map").length > 1 && !sheet.figure?.layout.meta?.title;
    panels.push({
      title: (shared && headingOf(block)) || sheet.title || titleOf(holder),
      sentence: own?.text ?? "",
      draw,
    });
  }
  const title = panels.length ? "" : titleOf(holder);
  const lists = of("list");
  if (withTables && panels.length < 2 && lists.length) {
    const depth = Math.max(...lists.map(({ items }) => items.length));
    const rows = Array.from({ length: depth }, (_, row) => lists.map(({ items }) => items[row] ?? ""));
    panels.push({
      title,
      sentence: "",
      rows: [lists.map((list) => headingOf(list) ?? ""), ...rows],
      align: "left",
    });
  }
  const tables = of("table");
  for (const block of withTables && panels.length < 2 && panels.length + tables.length <= SIDE_BY_SIDE
    ? tables
    : []) {
    const last = $$("td, th", block.element).at(-1);
    const align = last && getComputedStyle(last).textAlign === "right" ? "right" : "left";
    if (last)
      panels.push({
        title: (tables.length > 1 && headingOf(block)) || title,
        sentence: "",
        rows: block.rows,
        align,
      });
  }
  const rest = [...texts].map(({ text }) => text).join(" ");
  if (!panels.length)
    return { panels: [{ title, sentence: "", text: rest || "This view has no result to show." }], note: "" };
  if (panels.length > 1) return { panels, note: rest };
  panels[0].sentence = `${panels[0].sentence} ${rest}`.trim();
  return { panels, note: "" };
}

/** The snapshot's own part, or else the pictures of the page's first screen. */
function chosenHolders() {
  const named = holderOf(store.values.focus);
  if (named && isShown(named)) return [named];
  const lesson = $$(".lesson-picture").find(isShown);
  if (lesson && $$(PICTURES, lesson).length <= SIDE_BY_SIDE) return [lesson];
  const pictured = parts().filter((part) => part.pictured);
  const first = pictured.filter(({ holder }) => shareInView(holder) > 0.8).slice(0, SIDE_BY_SIDE);
  const tables = parts().filter(({ holder, pictured }) => !pictured && shareInView(holder) > 0.8);
  if (first.length === 1 && tables.length === 1) first.push(...tables);
  const holders = (first.length ? first : (pictured.length ? pictured : parts()).slice(0, 1)).map(
    ({ holder }) => holder,
  );
  const outermost = holders.filter(
    (holder) => !holders.some((other) => other !== holder && other.contains(holder)),
  );
  return holders.length ? outermost : $$("main .card").filter(isShown).slice(0, 1);
}

async function capture() {
  while (!$("main")) await frames(1);
  await frames(2);
  // A lesson's parts appear with its results, so those of the first screen are waited for before choosing.
  const named = holderOf(store.values.focus);
  const firstScreen = $$("main .card").filter((card) => isShown(card) && shareInView(card) > 0.5);
  await Promise.all(
    [...(named ? [named] : firstScreen), ...keyNumberElements(), verdict()]
      .filter(Boolean)
      .map((element) => settled(element)),
  );
  const holders = chosenHolders();
  await Promise.all(holders.map((holder) => settled(holder)));
  for (const animation of document.getAnimations())
    if (Number.isFinite(animation.effect.getComputedTiming().endTime)) animation.finish();
  // A path is shown half travelled, and still.
  for (const scrub of $$(".transport input[type=range]"))
    Object.assign(scrub, { value: scrub.max / 2 }).dispatchEvent(new Event("input"));

  const read = [];
  for (const holder of holders)
    read.push(await panelsOf(holder, holders.length === 1 || !$(PICTURES, holder)));
  const marked = keyNumbers();
  const { scheme, headline } = (await post("view/report", { query: shownQuery(holders[0]) })).content;
  const where = $$(".player, .walk").some(isShown) ? "with the nodes at rest" : "at this scenario";
  return {
    panels: read.flatMap(({ panels }) => panels).slice(0, MOST_PICTURES),
    note: read
      .map(({ note }) => note)
      .join(" ")
      .trim(),
    verdict: textOf(verdict()),
    verdictNote: verdictNote(),
    numbers: marked.length ? marked : headline,
    numbersTitle: `${scheme}, ${verdict() && marked.length ? "as planned" : where}`,
  };
}

document.documentElement.dataset.theme = "light";
window.frameElement.dispatchEvent(new CustomEvent("captured", { detail: capture() }));
