// The parts of the shown page that a snapshot or a frame can single out: a card, or one chart of several in a card.
// A part goes by the id of its chart, map or table.
import { ROOT } from "./api.js";
import { $, $$, h } from "./dom.js";
import { toQuery } from "./schema.js";
import { store } from "./store.js";

export const PICTURES = "[data-widget=chart], .map";
export const RESULTS = `${PICTURES}, .table, .answer, ol`;
const HOLDERS = ".small-chart, .card";
const MOSTLY = 0.6;

export const isShown = (element) =>
  element.getClientRects().length > 0 && getComputedStyle(element).visibility !== "hidden";
export const textOf = (element) => (element?.innerText ?? "").replace(/[ \t\n]+/g, " ").trim();
/** The card or small chart around the element of this id, or null. */
export function holderOf(id) {
  const element = document.getElementById(id);
  return element?.closest("main") ? element.closest(HOLDERS) : null;
}

/** What a part is called. One chart of several also takes the name of their card. */
export function titleOf(holder) {
  const heading = (element) => $(":scope > .card-head > :is(h2, h3)", element)?.textContent ?? "";
  const card = holder.closest(".card");
  const own = heading(holder);
  const shared = card === holder ? "" : heading(card ?? holder);
  if (own && shared && own !== shared)
    return `${shared}: ${own.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase())}`;
  return (
    own ||
    $("h2", holder.closest(".lesson") ?? holder)?.textContent ||
    ($("[aria-label]", holder)?.getAttribute("aria-label") ?? "")
  );
}

/** Every part on show, in the page's order: `{ id, holder, pictured }`. */
export function parts() {
  const found = new Map();
  for (const element of [PICTURES, RESULTS].flatMap((kind) => $$(`main :is(${kind})`)).filter(isShown)) {
    const holder = element.closest(HOLDERS);
    const { id } = element.closest("[id]");
    const onlyGroups =
      holder && !element.matches(PICTURES) && !$(":scope > .card-head", holder) && $(HOLDERS, holder);
    if (holder && !found.has(holder) && !onlyGroups && holderOf(id) === holder)
      found.set(holder, { id, holder, pictured: element.matches(PICTURES) });
  }
  return $$(HOLDERS).flatMap((holder) => found.get(holder) ?? []);
}

/** How much of `element` is in the window, clear of the bars at its top: from 0 to 1. */
export function shareOnScreen(element) {
  const { top, bottom, height } = element.getBoundingClientRect();
  const bars = Math.max(0, ...$$(".bar-top, #caption").map((bar) => bar.getBoundingClientRect().bottom));
  return (
    height &&
    Math.max(Math.min(bottom, innerHeight) - Math.max(top, bars), 0) / Math.min(height, innerHeight - bars)
  );
}

/** What the user last pressed or focused on the page. */
let touched = null;
function noteTouch({ target }) {
  if (target.closest?.("main")) touched = target;
}
addEventListener("pointerdown", noteTouch);
addEventListener("focusin", noteTouch);

/** The id of the part that the user is looking at, or "" if that is the page as a whole. */
function partOnScreen() {
  if (document.documentElement.classList.contains("filled")) return store.values.focus;
  const all = parts().map((part) => ({ ...part, share: shareOnScreen(part.holder) }));
  const pictured = all.filter((part) => part.pictured);
  const seen = pictured.filter((part) => part.share > MOSTLY);
  if ($$("main [id$='-verdict']").some((verdict) => shareOnScreen(verdict) > MOSTLY)) return "";
  if (seen.length === pictured.length && (seen.length > 1 || $(".lesson:not([hidden])"))) return "";
  const weight = ({ holder, share }) => share ** 2 * holder.offsetWidth * holder.offsetHeight;
  const used = pictured.find(({ holder, share }) => share > 0.9 && holder === touched?.closest(HOLDERS));
  const candidates = seen.length ? seen : all.filter((part) => weight(part) > 0);
  const [largest] = candidates.sort((a, b) => weight(b) - weight(a));
  return (used ?? largest)?.id ?? "";
}

/** Offer the page and its parts in `select`, with the one on screen chosen. */
export function offerParts(select) {
  const options = parts().map(({ id, holder }) => h("option", { value: id }, titleOf(holder)));
  select.replaceChildren(h("option", { value: "" }, "The whole page"), ...options);
  select.value = partOnScreen();
  if (select.selectedIndex < 0) select.value = "";
}

/** Lessons and the paper's figures have scenarios of their own: the links to those shown, or to that of `element`. */
export function ownScenarios(element) {
  const owners = $$(".lesson, .page-paper .card").filter(
    (owner) => isShown(owner) && (!element || owner.contains(element)),
  );
  return owners.flatMap((owner) => $("a[data-open]", owner) ?? []);
}

/** The page whose scenario `element` shows: the one that its lesson or figure links to, or else this one. */
export const pageOf = (element) =>
  (ownScenarios(element)[0] ?? location).pathname.slice(ROOT.pathname.length);

/** The query of the scenario on screen. */
export function shownQuery(element) {
  const links = ownScenarios(element);
  return links.length === 1 ? links[0].search : toQuery(store.values);
}
