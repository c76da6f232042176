// The tour: a ready-made talk, shown like snapshots in presenter mode. When it ends, the visitor is back on
// their own page, with their scenario, undo history and snapshots as they were.
import { post } from "./api.js";
import { button, h, storage } from "./dom.js";
import { currentPage, go } from "./navigation.js";
import { dismiss, notify, reporting } from "./notices.js";
import { toQuery } from "./schema.js";
import { endGuestTalk, startGuestTalk, stepSnapshot } from "./snapshots.js";
import { store } from "./store.js";

const RETURN_TIMEOUT_MS = 10_000;
/** `{ home, step }` while the tour is on, so that it survives a reload. `home` is the visitor's page and query. */
const savedTour = storage("sessionStorage", "noma-lab-tour");
let touring = null;

function captionOf(step, index, steps) {
  const isLast = index === steps.length - 1;
  const numbers = Object.entries(step.numbers).map(([label, value]) =>
    h("div", {}, h("dt", {}, label), h("dd", {}, value)),
  );
  const saveDeck = () =>
    reporting("slides", async () => (await import("./slides/deck.js")).saveSlides("slides.pptx", steps));
  const next = isLast
    ? button("Plan it yourself", () => endTour({ stay: true }), { class: "primary", id: "tour-next" })
    : button("Next →", () => stepSnapshot(1), { class: "primary", id: "tour-next" });
  const controls = [
    h("span", {}, `${index + 1} / ${steps.length}`),
    button("← Back", () => stepSnapshot(-1), { disabled: index === 0, id: "tour-back" }),
    next,
    button("Save as slides", saveDeck, { id: "tour-slides" }),
    button("✕", () => endTour(), { class: "quiet", "aria-label": "End the tour" }),
  ];
  savedTour.write(JSON.stringify({ home: touring.home, step: index }));
  return [
    h("h2", {}, step.name),
    h("div", { class: "tools" }, controls),
    h("p", {}, step.caption),
    h("dl", {}, numbers),
  ];
}

export async function startTour() {
  if (touring) return;
  const resumed = store.values.present && JSON.parse(savedTour.read() || "null");
  notify("tour", "Working out the tour's figures…");
  const { content } = await post("view/tour", { query: "" }).finally(() => dismiss("tour"));
  if (touring) return;
  // Home is noted only now, because the visitor may have gone on working while the figures were computed.
  const home = resumed?.home ?? { page: currentPage(), query: toQuery(store.values) };
  // The whole tour is one entry in the history, so Back never leads to a step without its caption.
  if (!resumed) history.pushState(null, "", location.search);
  touring = { home, life: new AbortController() };
  document.documentElement.classList.add("touring");
  store.recordsUndo = false;
  store.load({ present: true });
  startGuestTalk({ snapshots: content.steps, captionOf }, resumed?.step ?? 0);
  // Esc leaves presenter mode, and so does the browser's Back.
  store.watch(({ present }) => {
    if (!present) endTour();
  }, touring.life.signal);
}

/** Go back to the visitor's own page, or with `stay`, leave them on the tour's plan, one undo from their own. */
async function endTour({ stay = false } = {}) {
  const { home, life } = touring;
  touring = null;
  life.abort();
  savedTour.write("");
  document.documentElement.classList.remove("touring");
  await endGuestTalk();
  const tourValues = { ...store.values, present: false, focus: "" };
  go(stay ? currentPage() : home.page, home.query, { replace: true });
  await untilShown(home.query);
  store.recordsUndo = true;
  if (stay) store.load(tourValues);
  else store.announce();
}

function untilShown(query) {
  const waiting = new AbortController();
  return new Promise((resolve) => {
    setTimeout(resolve, RETURN_TIMEOUT_MS);
    store.watch((values) => toQuery(values) === query && resolve(), waiting.signal);
  }).finally(() => waiting.abort());
}
