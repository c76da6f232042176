// Moving between pages without reloading, and taking each page's state from its address.
import { post, ROOT } from "./api.js";
import { $, $$, assign, button } from "./dom.js";
import { noteShown, openingValues } from "./entrances.js";
import { dismiss, notify, notifyConnectionLost, reporting } from "./notices.js";
import { same, schema, toQuery } from "./schema.js";
import { lastGood, store } from "./store.js";
import { startViews } from "./views.js";

const STALL_MS = 4000;

export const currentPage = () => location.pathname.slice(ROOT.pathname.length).replace(/\/$/, "");
let shownPage = null;
let stallTimer;

/** Take the values of a link. A faulty one leaves the last good scenario, and offers its sound part. */
async function adopt({ values, problems }, undoable) {
  const kept = lastGood.read();
  dismiss("link");
  if (!problems.length) return store.load(values, { undoable });
  const openRest = () => {
    store.load(values);
    dismiss("link");
  };
  const rest = kept && button("Open the rest of the link", openRest);
  const outcome = kept ? "Your last scenario stays." : "The rest of the link is open.";
  notify("link", `${problems.join(" ")} ${outcome}`, { error: true, extra: rest });
  store.load(kept ? (await post("link", { query: kept })).values : values, { undoable: false });
}

/** Show `page` with the state in `query`. With `replace`, it takes the present page's place in the history. */
export function go(page, query = toQuery(store.values), { replace = false } = {}) {
  store.release();
  if (page === shownPage && page === currentPage()) {
    return reporting("link-failed", async () => adopt(await post("link", { query }), true));
  }
  const address = new URL(`./${page}?${query}`, ROOT);
  try {
    if (replace) history.replaceState(null, "", address);
    else history.pushState(null, "", address);
  } catch {
    return location.assign(address); // the browser rations changes to its history
  }
  dispatchEvent(new PopStateEvent("popstate"));
  scrollTo(0, 0);
}

/** Dash asks for a page once. If that request was lost, load the address anew when the server is back. */
function watchForStall() {
  clearTimeout(stallTimer);
  stallTimer = setTimeout(async () => {
    if (shownPage === currentPage()) return;
    const alive = await fetch(new URL("healthz", ROOT)).then(
      (response) => response.ok,
      () => false,
    );
    if (shownPage === currentPage()) return;
    if (alive) return location.reload();
    notifyConnectionLost();
    watchForStall();
  }, STALL_MS);
}

/** The test of `key=one|other` or `key!=value`. A list passes if a member does, and an unset key is empty. */
function condition(text) {
  const [, key, not, wanted] = text.match(/^(.*?)(!?)=(.*)$/);
  return (values) =>
    [values[key] ?? ""].flat().some((value) => wanted.split("|").includes(String(value))) !== Boolean(not);
}

/** Open each fold when a setting inside it leaves its default, or a link names a chart inside it. */
function openFoldsInUse(root, signal) {
  for (const fold of $$("[data-opened-by], .folded-cards", root)) {
    const keys = fold.dataset.openedBy?.split(" ") ?? [];
    let wasInUse = false;
    store.watch((values) => {
      const holdsFocus = Boolean(values.focus) && fold.contains(document.getElementById(values.focus));
      const isInUse = holdsFocus || keys.some((key) => !same(values[key], schema.defaults[key]));
      if (isInUse && !wasInUse) fold.open = true;
      wasInUse = isInUse;
    }, signal);
  }
}

/** The root widget of every page. */
export async function page(element, config, signal) {
  const first = shownPage === null;
  shownPage = currentPage();
  for (const link of $$("nav a")) assign(link, { "aria-current": link.dataset.page === shownPage && "page" });
  await reporting("link-failed", () => adopt(config, !first));
  if (signal.aborted) return;
  const conditional = $$("[data-show]", element).map((part) => [
    part,
    part.dataset.show.split("&").map(condition),
  ]);
  store.watch((values) => {
    for (const [part, conditions] of conditional) {
      const hide = !conditions.every((holds) => holds(values));
      if (part.hidden === hide) continue;
      if (hide && part.contains(document.activeElement)) $("#content").focus({ preventScroll: true });
      part.hidden = hide;
    }
  }, signal);
  openFoldsInUse(element, signal);
  startViews(config.views, signal);
  dispatchEvent(new Event("page-shown"));
}

export function startNavigation() {
  store.watch((values) => {
    if (store.dragging || shownPage === null) return;
    noteShown(shownPage, values);
    for (const link of $$("nav a")) link.search = toQuery(openingValues(link.dataset.page, values));
  });
  addEventListener("click", (event) => {
    const link = event.target.closest("a[data-page], a[data-open]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const presenting = "open" in link.dataset && store.values.present ? "&present=1" : "";
    go(link.pathname.slice(ROOT.pathname.length), link.search.slice(1) + presenting);
  });
  addEventListener("popstate", () => {
    if (currentPage() === shownPage) go(shownPage, location.search.slice(1));
    else watchForStall();
  });
}
