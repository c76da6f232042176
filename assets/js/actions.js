// What the buttons and keyboard shortcuts do.
import { post } from "./api.js";
import { $, $$, assign, download, h, storage } from "./dom.js";
import { openingChoices } from "./entrances.js";
import { embedded, startFocus, toggleControls, togglePresenting } from "./focus.js";
import { currentPage } from "./navigation.js";
import { notify, reporting } from "./notices.js";
import { ownScenarios, shareOnScreen, shownQuery } from "./parts.js";
import { schema, toQuery } from "./schema.js";
import { addSnapshots, openSnapshots, saveSnapshots, stepSnapshot } from "./snapshots.js";
import { store } from "./store.js";
import { runners } from "./views.js";
import { showWelcome } from "./welcome.js";
import { widgetOf } from "./widgets.js";

const root = document.documentElement;
const KEPT_BY_RESET = ["present", "embed", "focus", "baseline", "learn.lesson"];
const ask = async (view) => (await post(`view/${view}`, { query: shownQuery() })).content;

/** The clipboard API needs HTTPS or localhost, which a classroom server may not have. */
async function copy(text, what) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    const area = ($("dialog[open]") ?? document.body).appendChild(
      h("textarea", { class: "visually-hidden" }, text),
    );
    area.select();
    const copied = document.execCommand("copy");
    area.remove();
    if (!copied) throw new Error("The browser did not allow copying.");
  }
  notify("copied", `${what} copied.`);
}

/** A lesson or a figure of the paper has the program of the page that it opens. Of several, the one in view. */
async function copyPython() {
  const share = (link) => shareOnScreen(link.closest(".lesson, .card"));
  const [link] = ownScenarios().sort((one, other) => share(other) - share(one));
  const page = link ? link.pathname.split("/").at(-1) : currentPage();
  const body = link ? { query: link.search } : { query: toQuery(store.values), track: store.track };
  const { content } = await post(`view/python-${page || "explore"}`, body);
  const title = link && $("h2", link.closest(".lesson, .card")).textContent;
  await copy(content.python, title ? `Python for “${title}”` : "Python");
}

async function openFile(file) {
  if (file.size > schema.limits.fileBytes) throw new Error("The file is over the limit of 1 MB.");
  const { values, snapshots } = await post("file", file);
  if (snapshots) addSnapshots(snapshots);
  else store.load(values);
  const count = snapshots ? `: ${snapshots.length} snapshots` : "";
  notify("opened", `Opened ${file.name}${count}.`);
}

const ACTIONS = {
  undo: store.undo,
  redo: store.redo,
  reset: () =>
    store.load({
      ...schema.defaults,
      ...openingChoices(currentPage()),
      ...Object.fromEntries(KEPT_BY_RESET.map((key) => [key, store.values[key]])),
    }),
  pin: () => store.set({ baseline: toQuery(store.values, [...schema.scenarioKeys, "scheme"]) }),
  "new-seed": () => store.set({ "simulation.seed": 2 + Math.floor(Math.random() * 99_998) }),
  "copy-link": () =>
    copy(
      new URL(`?${toQuery(store.values)}`, location).href,
      store.track ? "Link, without the imported track," : "Link",
    ),
  "copy-python": copyPython,
  "save-scenario": async () =>
    download("noma-lab-scenario.json", (await ask("scenario-texts")).json, "application/json"),
  "save-snapshots": saveSnapshots,
  "open-file": () => $("#open-file").click(),
  "choose-track": () => $("#track-file").click(),
  "replay-path": () => widgetOf($("#path-map")).replay(),
  "toggle-panel": toggleControls,
  play: () => $("#play")?.click(),
  present: togglePresenting,
  "whole-page": () => store.load({ focus: "" }, { undoable: false }),
  snapshots: openSnapshots,
  help() {
    showWelcome();
    $("#help").showModal();
  },
  close: (button) => button.closest("dialog").close(),
  skip: () => $("#content").focus(),
  // These four are fetched when first used.
  report: async () => (await import("./report.js")).saveReport(),
  tour: async () => (await import("./tour.js")).startTour(),
  slides: async (button) => (await import("./slides/deck.js")).saveSlides(button.dataset.export),
  embed: async () => (await import("./embed.js")).showEmbedding(),
  "copy-snippet": () => copy($("#embed textarea").value, "Snippet"),
  "copy-embed-address": () => copy($("#embed textarea").dataset.address, "Address"),
  theme() {
    root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
    storage("localStorage", "noma-lab-theme").write(root.dataset.theme);
    dispatchEvent(new Event("restyle"));
  },
};
const SHORTCUTS = { "?": "help", p: "present", s: "snapshots", t: "theme", k: "play" };
const TEXT_ENTRIES = "input:not([type=range], [type=checkbox], [type=radio]), textarea";
const SLIDE_KEYS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };

const act = (name, button) => reporting(name, () => ACTIONS[name](button));

function onClick(event) {
  const staysOpen = event.target.closest(".menu > summary, .menu .field")?.closest(".menu");
  for (const menu of $$(".menu[open]")) if (menu !== staysOpen) menu.open = false;
  const button = event.target.closest("button");
  const { action, set, run } = button?.dataset ?? {};
  if (action) act(action, button);
  else if (set && !button.closest(".stale")) store.set(JSON.parse(set));
  else if (run) runners.get(run).run(JSON.parse(button.dataset.arguments));
}

/**
 * In a frame, pass a slide key to the page around it. A page of another origin cannot be sent a key,
 * so it gets the message by which reveal.js turns a slide.
 */
function passToParent({ key, code, keyCode }) {
  if (window.frameElement) {
    window.frameElement.dispatchEvent(new KeyboardEvent("keydown", { key, code, keyCode, bubbles: true }));
  } else if (window.parent !== window) {
    window.parent.postMessage(JSON.stringify({ method: SLIDE_KEYS[key] > 0 ? "next" : "prev" }), "*");
  }
}

/** Returns whether the key was used. A clicker sends page keys, which work wherever the focus is. */
function onSlideKey(event) {
  const fromClicker = event.key.startsWith("Page");
  if (!fromClicker && event.target.matches("input, textarea, select, .table")) return false;
  if (embedded) {
    passToParent(event);
    return false;
  }
  if (fromClicker && !store.values.present) return false;
  return stepSnapshot(SLIDE_KEYS[event.key]);
}

function closeMenuOrStopPresenting() {
  const menu = $(".menu[open]");
  if (!menu) return store.load({ present: false });
  menu.open = false;
  menu.firstElementChild.focus();
}

/** Returns whether the key was used. */
function onShortcut(event) {
  if (event.target.matches(TEXT_ENTRIES)) return false;
  const key = event.key.toLowerCase();
  if (event.ctrlKey || event.metaKey) {
    if (key !== "z" && key !== "y") return false;
    act(key === "y" || event.shiftKey ? "redo" : "undo");
    return true;
  }
  if (embedded && key !== "k") return false; // a frame stays on the page that it was given
  if (key === "escape") closeMenuOrStopPresenting();
  else if (event.target.matches("select")) return false;
  else if (/^[1-7]$/.test(key)) $$("nav a")[key - 1].click();
  else if (key in SHORTCUTS) act(SHORTCUTS[key]);
  else return false;
  return true;
}

function onKey(event) {
  if (event.defaultPrevented || event.altKey || $("dialog[open]")) return;
  const turnsSlide = event.key in SLIDE_KEYS && !event.ctrlKey && !event.metaKey;
  const used = turnsSlide ? onSlideKey(event) : onShortcut(event);
  if (used) event.preventDefault();
}

/** An address that ends in #tour starts the tour, and a reload in the middle of it goes on from that step. */
function startTourIfAsked() {
  const isResumed =
    storage("sessionStorage", "noma-lab-tour").read() && location.search.includes("present=1");
  if (location.hash !== "#tour" && !isResumed) return;
  addEventListener("page-shown", () => act("tour"), { once: true });
}

export function startActions() {
  startTourIfAsked();
  startFocus();
  addEventListener("click", onClick);
  addEventListener("keydown", onKey);
  for (const dialog of $$("dialog"))
    dialog.addEventListener("close", () => document.body.append($("#notices")));
  $("#open-file").addEventListener("change", ({ target }) => {
    const [file] = target.files;
    target.value = "";
    if (file) reporting("file", () => openFile(file), `${file.name}: `);
  });
  store.watch(({ present }) => {
    if (store.dragging) return;
    $("[data-action=undo]").disabled = !store.canUndo();
    $("[data-action=redo]").disabled = !store.canRedo();
    if (root.classList.contains("present") === present) return;
    root.classList.toggle("present", present);
    assign($("[data-action=present]"), { "aria-pressed": String(present) });
    dispatchEvent(new Event("restyle"));
  });
}
