// The page's state: every key's value, kept in the URL, with undo.
import { storage } from "./dom.js";
import { same, schema, toQuery } from "./schema.js";

const DRAG_PAUSE_MS = 150;
const URL_RETRY_MS = 1000;
const UNDO_DEPTH = 200;

const listeners = new Set();
const past = [];
const future = [];
let pauseTimer, urlTimer;

export const lastGood = storage("sessionStorage", "noma-lab-query");

export const store = {
  values: { ...schema.defaults },
  /** A node or slider is being held. All that changes until it is let go is one undo step. */
  pointerDown: false,
  /** It has also moved within the last DRAG_PAUSE_MS. */
  dragging: false,
  /** False during the tour, whose steps are not the user's own changes. */
  recordsUndo: true,
  /** Rows of an imported track. They stay out of the URL. */
  track: null,
  /** Counts the user's uploads of terrain, so that the views that use it run again after each. */
  terrainVersion: 0,

  /** Call `listener` now and after every change, until `signal` aborts. */
  watch(listener, signal) {
    listeners.add(listener);
    signal?.addEventListener("abort", () => listeners.delete(listener));
    listener(store.values);
  },

  /** Like `watch`, for what need not follow a drag at every frame. It always hears the drag's last change. */
  watchThrottled(listener, signal, everyMs = 100) {
    let seenAt = 0;
    store.watch((values) => {
      if (store.dragging && performance.now() - seenAt < everyMs) return;
      seenAt = performance.now();
      listener(values);
    }, signal);
  },

  /** Change keys as one undo step. */
  set(changes) {
    store.release();
    const resets = Object.keys(changes)
      .filter((key) => !same(changes[key], store.values[key]))
      .flatMap((key) => schema.fields[key].resets ?? []);
    store.load({ ...Object.fromEntries(resets.map((key) => [key, schema.defaults[key]])), ...changes });
  },

  /** Take values as they are, from a link, file or snapshot. */
  load(values, { undoable = true } = {}) {
    if (undoable && differs({ ...values, present: store.values.present })) saveUndoStep();
    store.values = { ...store.values, ...values };
    writeUrl();
    store.announce();
  },

  drag(changes) {
    if (!differs(changes)) return;
    if (!store.pointerDown) saveUndoStep();
    Object.assign(store, { values: { ...store.values, ...changes }, pointerDown: true, dragging: true });
    clearTimeout(pauseTimer);
    pauseTimer = setTimeout(pauseDrag, DRAG_PAUSE_MS);
    store.announce();
  },

  release() {
    if (!store.pointerDown) return;
    clearTimeout(pauseTimer);
    store.pointerDown = false;
    pauseDrag();
  },

  undo: () => travel(past, future),
  redo: () => travel(future, past),
  canUndo: () => past.length > 0,
  canRedo: () => future.length > 0,
  announce: () => listeners.forEach((listener) => listener(store.values)),
};

const differs = (changes) => Object.entries(changes).some(([key, value]) => !same(value, store.values[key]));

function pauseDrag() {
  store.dragging = false;
  writeUrl();
  store.announce();
}

function saveUndoStep() {
  if (!store.recordsUndo) return;
  past.push(store.values);
  if (past.length > UNDO_DEPTH) past.shift();
  future.length = 0;
}

function travel(from, to) {
  store.release();
  if (!from.length || !store.recordsUndo) return;
  to.push(store.values);
  store.load({ ...from.pop(), present: store.values.present }, { undoable: false });
}

/** Not during a drag: rewriting the address is slow, and browsers ration it. */
function writeUrl() {
  clearTimeout(urlTimer);
  const query = toQuery(store.values);
  lastGood.write(query);
  try {
    if (location.search !== `?${query}`) history.replaceState(null, "", `?${query}`);
  } catch {
    // Safari refuses after 100 rewrites in a short while. The results must not wait for the address.
    urlTimer = setTimeout(writeUrl, URL_RETRY_MS);
  }
}
