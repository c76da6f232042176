// The strip that tells a newcomer what this is. It shows on Explore until it is closed or an offer is taken.
import { $, $$, storage } from "./dom.js";
import { atEntrance } from "./entrances.js";
import { currentPage } from "./navigation.js";
import { same, schema, toQuery } from "./schema.js";
import { store } from "./store.js";

const strip = $("#welcome");
const closedBefore = storage("localStorage", "noma-lab-welcomed");
let isClosed = Boolean(closedBefore.read());
/** The page on which the user asked to see it again. */
let recalledOn = null;

function update(values) {
  if (store.dragging) return;
  const page = currentPage();
  strip.hidden = page !== recalledOn && (isClosed || page !== "");
  if (strip.hidden) return;
  const isPapers = [...schema.scenarioKeys, "scheme"].every((key) => same(values[key], schema.defaults[key]));
  $("#welcome-paper").hidden = !(isPapers && page === "");
  for (const link of $$("[data-entrance]", strip))
    link.search = toQuery(atEntrance(link.dataset.entrance, values));
}

function close() {
  isClosed = true;
  recalledOn = null;
  closedBefore.write("1");
  if (strip.contains(document.activeElement)) $("#content")?.focus({ preventScroll: true });
  strip.hidden = true;
}

export function showWelcome() {
  recalledOn = currentPage();
  update(store.values);
}

export function startWelcome() {
  $("#welcome-paper button").dataset.set = JSON.stringify(schema.betterStart);
  $("#welcome .tools").addEventListener("click", ({ target }) => target.closest("a, button") && close());
  store.watch(update);
}
