// Named snapshots of page, scenario and the chart on screen, kept in the browser and stepped through like slides.
import { $, $$, button, clamp, download, h, storage } from "./dom.js";
import { refocus } from "./focus.js";
import { currentPage, go } from "./navigation.js";
import { notify } from "./notices.js";
import { offerParts } from "./parts.js";
import { schema, toQuery } from "./schema.js";
import { store } from "./store.js";

const saved = storage("localStorage", "noma-lab-snapshots");
const asFile = (list) => JSON.stringify({ version: 1, snapshots: list }, null, 2);
let snapshots = [];
/** The snapshot on show, whose caption is up. */
let current = null;
let opening = null;
/** A ready-made talk that is stepped through in place of the user's own: `{ snapshots, captionOf }`. */
let guestTalk = null;
const talk = () => guestTalk?.snapshots ?? snapshots;

const shownPlace = (focus = "") => ({
  page: currentPage(),
  query: toQuery({ ...store.values, present: false, embed: false, focus }),
});
const withoutFocus = (query) => query.replace(/&focus=[^&]*/, "");

/** The caption for an export: none once the page or scenario differs from the snapshot's. */
export function currentCaption() {
  const { page, query } = shownPlace();
  return current?.page === page && withoutFocus(current.query) === query ? current.caption : "";
}

export const allSnapshots = () => snapshots.map((snapshot) => ({ caption: "", ...snapshot }));
export const saveSnapshots = () => download("noma-lab-snapshots.json", asFile(snapshots), "application/json");

function restore() {
  try {
    snapshots = [...JSON.parse(saved.read() ?? asFile([])).snapshots];
  } catch {
    notify("snapshots", "The snapshots kept in this browser cannot be read.", { error: true });
  }
  render();
}

function keep(list) {
  if (list.length > schema.limits.snapshots) {
    return notify("snapshots", `The limit is ${schema.limits.snapshots} snapshots.`, { error: true });
  }
  snapshots = list;
  if (!saved.write(asFile(list)))
    notify("snapshots", "This browser cannot keep snapshots: save them to a file.", { error: true });
  render();
}

/** Add loaded snapshots after the present ones, leaving out any that are here already. */
export function addSnapshots(loaded) {
  const identity = ({ name, caption, page, query }) => JSON.stringify([name, caption, page, query]);
  const present = new Set(snapshots.map(identity));
  keep([...snapshots, ...loaded.filter((snapshot) => !present.has(identity(snapshot)))]);
}

async function show(snapshot) {
  current = snapshot;
  render();
  // A quick clicker must not let the answer for one snapshot arrive after the move to the next.
  while (opening) await opening;
  if (current !== snapshot) return;
  refocus();
  // One that shows the whole page starts at its top, also when that page is already up.
  if (withoutFocus(snapshot.query) === snapshot.query) scrollTo(0, 0);
  const query = snapshot.query + (store.values.present ? "&present=1" : "");
  opening = go(snapshot.page, query, { replace: guestTalk !== null })?.finally(() => (opening = null));
}

/** Show the next (1) or previous (-1) snapshot. Returns whether there are any. */
export function stepSnapshot(direction) {
  const list = talk();
  if (list.length) show(list[clamp(list.indexOf(current) + direction, 0, list.length - 1)]);
  return list.length > 0;
}

/** `captionOf(snapshot, index, snapshots)` gives the elements of the caption's bar. */
export function startGuestTalk(guest, index) {
  guestTalk = guest;
  show(guest.snapshots[index] ?? guest.snapshots[0]);
}

/** Resolves once no snapshot of it is still opening. */
export async function endGuestTalk() {
  guestTalk = null;
  renderCaption();
  await opening;
}

function row(snapshot, index) {
  const edit = (key, label, maxlength) =>
    h("input", {
      value: snapshot[key],
      maxlength,
      class: key,
      "aria-label": `${label} of snapshot ${index + 1}`,
      onchange: (event) => {
        snapshot[key] = event.target.value;
        saved.write(asFile(snapshots));
        renderCaption();
      },
    });
  const move = (label, name, to) =>
    button(
      label,
      () => {
        keep(snapshots.toSpliced(index, 1).toSpliced(to, 0, snapshot));
        const buttons = $$("button", $("#snapshot-list").children[to]);
        (buttons.find((one) => one.textContent === label && !one.disabled) ?? buttons[0]).focus();
      },
      { "aria-label": `Move ${snapshot.name} ${name}`, disabled: !(to in snapshots) },
    );
  const remove = () => {
    const undo = button("Undo", () => {
      if (!snapshots.includes(snapshot)) keep(snapshots.toSpliced(index, 0, snapshot));
    });
    keep(snapshots.toSpliced(index, 1));
    notify("snapshots", `Deleted “${snapshot.name}”.`, { extra: undo });
  };
  const closeAndShow = () => {
    $("#snapshots").close();
    show(snapshot);
  };
  return h(
    "li",
    { class: "row" },
    button("Show", closeAndShow, { "aria-label": `Show ${snapshot.name}` }),
    edit("name", "Name", 80),
    edit("caption", "Caption", 400),
    move("↑", "up", index - 1),
    move("↓", "down", index + 1),
    button("✕", remove, { "aria-label": `Delete ${snapshot.name}` }),
  );
}

function hideCaption() {
  current = null;
  renderCaption();
}

function renderCaption() {
  if (!talk().includes(current)) current = null;
  const bar = $("#caption");
  bar.hidden = !current;
  if (!current) return;
  if (guestTalk) {
    const focusedId = bar.contains(document.activeElement) && document.activeElement.id;
    bar.replaceChildren(...guestTalk.captionOf(current, talk().indexOf(current), talk()));
    if (focusedId) document.getElementById(focusedId)?.focus();
    return;
  }
  bar.replaceChildren(
    h("strong", {}, current.name),
    h("span", { class: "grow" }, current.caption),
    h("span", {}, `${snapshots.indexOf(current) + 1} / ${snapshots.length}`),
    button("✕", hideCaption, { class: "quiet", "aria-label": "Hide the caption" }),
  );
}

function render() {
  $("#snapshot-list").replaceChildren(...snapshots.map(row));
  renderCaption();
}

export function openSnapshots() {
  offerParts($("#snapshot-form").elements.part);
  $("#snapshots").showModal();
}

export function startSnapshots() {
  restore();
  addEventListener("storage", (event) => event.key === "noma-lab-snapshots" && restore());
  $("#snapshot-form").addEventListener("submit", (event) => {
    event.preventDefault();
    const { title, caption, part } = event.target.elements;
    const name = title.value.trim() || `Snapshot ${snapshots.length + 1}`;
    keep([...snapshots, { name, caption: caption.value, ...shownPlace(part.value) }]);
    title.value = caption.value = "";
  });
}
