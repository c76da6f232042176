// The one-file report of the page on show: no scripts and no outside files, so it opens offline and prints as it looks.
import { post } from "./api.js";
import { $, $$, download, fromTree, h } from "./dom.js";
import { chartPicture, prepareChart } from "./export/chart-picture.js";
import { blocksOf, keyNumbers, verdict, verdictNote } from "./export/content.js";
import { mapPicture } from "./export/map-picture.js";
import { address, stylesheet } from "./export/picture.js";
import { withProgress } from "./export/progress.js";
import { Scene } from "./map/scene.js";
import { isShown, ownScenarios, RESULTS, shownQuery, textOf } from "./parts.js";
import { toQuery } from "./schema.js";
import { currentCaption } from "./snapshots.js";
import { store } from "./store.js";
import { settled } from "./views.js";

const CHART = { width: 900, plotHeight: 380, size: 16 };
const PLANNED = "These are what the plan was given. What it chose is above.";

const listItem = (text) => h("li", {}, text);
const mapOf = (map) => h("div", { class: "map" }, mapPicture(map).element);

/** The scenario's map, drawn out of sight, for a page that has none. */
function radioSystem(facts) {
  const map = h("div", { class: "map", style: "width:760px;height:340px" });
  const offScreen = document.body.appendChild(h("div", { style: "position:fixed;left:-9999px" }, map));
  const lifetime = new AbortController();
  try {
    const scene = new Scene(map, lifetime.signal);
    scene.positions = facts.nodes;
    scene.describe(facts.links);
    scene.fit();
    return mapOf(map);
  } finally {
    lifetime.abort();
    offScreen.remove();
  }
}

/** A table's words and unrounded values, without its swatches, bars and buttons. */
function tableOf({ element }) {
  const cell = (source) => {
    const result = $("[data-result]", source);
    const change = $("small", source);
    const value = result && { "data-result": result.dataset.result, "data-value": result.dataset.value };
    const words = textOf(source).replace(textOf($("button", source)), "");
    const attributes = { colspan: source.getAttribute("colspan"), ...value };
    return h(
      source.tagName,
      attributes,
      change ? [words.slice(0, words.lastIndexOf(textOf(change))), h("small", {}, textOf(change))] : words,
    );
  };
  const row = (source) => h("tr", {}, [...source.cells].map(cell));
  const section = (source) => h(source.tagName, {}, [...source.rows].map(row));
  return h("table", {}, $$(":scope > :is(thead, tbody, tfoot)", element).map(section));
}

async function sectionOf(card, signal) {
  const nodes = [];
  for (const block of blocksOf(card)) {
    const { kind, element } = block;
    if (kind === "chart") {
      // The legend's note is among the card's own sentences already.
      const prepared = { ...(await prepareChart(element, "screen", { signal })), note: "" };
      const heading = nodes.findLast((node) => node.matches("h2, h3"));
      if (heading && prepared.figure.layout.meta?.title) heading.textContent = prepared.title;
      nodes.push(
        h("img", {
          src: address(await chartPicture(prepared, CHART)),
          alt: `${prepared.title}. ${textOf(document.getElementById(`${element.id}-sentence`))}`,
        }),
      );
    } else if (kind === "map") nodes.push(mapOf(element));
    else if (kind === "table") nodes.push(tableOf(block));
    else if (kind === "list") nodes.push(h(element.tagName, {}, block.items.map(listItem)));
    else nodes.push(h(kind === "heading" ? element.tagName : "p", {}, block.text));
  }
  return h("section", {}, nodes);
}

/** The verdict and its numbers. */
function verdictPart() {
  const figures = keyNumbers().map(({ label, value, note }) =>
    h("div", {}, h("dt", {}, label), h("dd", {}, value, note && h("small", {}, note))),
  );
  return [
    h("p", { class: "verdict" }, textOf(verdict())),
    h("dl", { class: "figures" }, figures),
    h("p", {}, verdictNote()),
  ];
}

/** The scenario's links, with its map unless the page has one of its own. */
function linksSection(facts, hasMap) {
  const links = Object.values(facts.links).map(({ text }) => listItem(text));
  return h(
    "section",
    {},
    h("h2", {}, hasMap ? "The scenario's links" : "The radio system"),
    !hasMap && radioSystem(facts),
    h("ul", {}, links),
    facts.note && h("p", {}, facts.note),
  );
}

/** The page's `sections`, among what the server says of its `scenario`. */
function bodyOf(sections, scenario) {
  // The paper's figures each have a scenario of their own, which their captions give.
  if (ownScenarios().length > 1) return sections;
  const heading = h("h2", {}, "Settings");
  const settings = fromTree(scenario.settings);
  // A verdict is about a scenario that the page works out, so the results of the one that is set would contradict it.
  if (verdict()) {
    // Nor is the drone's position in that scenario the planned one, and a pilot must not find two.
    for (const unread of $$("dl > :not([data-read-by-plan])", settings[0])) unread.remove();
    return [verdictPart(), sections, heading, h("p", {}, PLANNED), settings];
  }
  const hasMap = sections.some((section) => $(".map", section));
  const links = linksSection(scenario.facts, hasMap);
  const notes = $$(".kpis .notes p").map((note) => h("p", {}, textOf(note))); // these lie outside the cards
  return [fromTree(scenario.numbers), notes, sections, links, fromTree(scenario.ranking), heading, settings];
}

export function saveReport() {
  return withProgress("report", async ({ step, signal, unlessCancelled }) => {
    step("Computing every chart of this page…");
    const main = $("main");
    const query = () => toQuery(store.values);
    await unlessCancelled(settled(main));
    const asked = query();
    const scenario = (await post("view/report", { query: shownQuery() }, { signal })).content;
    const cards = $$(".card", main).filter(
      (card) =>
        isShown(card) &&
        !card.parentElement.closest(".card") &&
        ($(RESULTS, card) || card.matches(".lesson-text")),
    );
    const sections = [];
    for (const [index, card] of cards.entries()) {
      step("Drawing the report…", index / cards.length);
      sections.push(await unlessCancelled(sectionOf(card, signal)));
    }
    if (!main.isConnected || query() !== asked)
      throw new Error("The page changed while its report was being made. Save it again.");

    const title = `NOMA Lab report: ${$("h1", main).textContent}`;
    const link = new URL(
      `?${toQuery({ ...store.values, present: false, embed: false, focus: "" })}`,
      location.href,
    ).href;
    const page = h(
      "html",
      { lang: "en" },
      h(
        "head",
        {},
        h("meta", { charset: "utf-8" }),
        h("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
        h("title", {}, title),
        h("style", {}, await stylesheet("report")),
      ),
      h(
        "body",
        {},
        h("h1", {}, title),
        currentCaption() && h("p", { class: "caption" }, currentCaption()),
        h(
          "p",
          { class: "live" },
          h("a", { href: link }, "Open the live view"),
          store.track && " (without the imported track)",
        ),
        bodyOf(sections, scenario),
        fromTree(scenario.footer),
      ),
    );
    download("noma-lab-report.html", `<!DOCTYPE html>\n${page.outerHTML}`, "text/html");
  });
}
