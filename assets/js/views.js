// Keeps a page's views in step with the state: one request in flight for each, and the latest value wins.
import { post, Refusal } from "./api.js";
import { $, assign, download, fromTree, setText } from "./dom.js";
import { dismiss, notify } from "./notices.js";
import { toQuery } from "./schema.js";
import { store } from "./store.js";
import { widgetOf } from "./widgets.js";

const BACKGROUND_REQUESTS = 2; // leaves connections and workers free for a drag
const LIVE_PATIENCE_MS = 3000;
const SLOW_MS = 500;

export const runners = new Map();
const failing = new Set();
const waiting = [];
let running = 0;

async function inTurn(request) {
  if (running >= BACKGROUND_REQUESTS) await new Promise((resolve) => waiting.push(resolve));
  else running++;
  try {
    return await request();
  } finally {
    if (waiting.length) waiting.shift()();
    else running--;
  }
}

function replaceContent(element, tree) {
  const focused = [...element.querySelectorAll("button, a, [tabindex]")].indexOf(document.activeElement);
  element.replaceChildren(...fromTree(tree));
  element.querySelectorAll("button, a, [tabindex]")[focused]?.focus();
}

const UPDATES = {
  text: setText,
  html: replaceContent,
  attributes: assign,
  download: (_, file) => download(file.name, file.text),
};

class Runner {
  /** Elements that this view has written, and whether only a chart layer of each. */
  written = new Map();

  constructor(spec, signal) {
    Object.assign(this, spec);
    signal.addEventListener("abort", () => this.stop());
  }

  /** Called on every change of state. */
  update(values) {
    const query = toQuery(values, this.keys);
    const track = this.track ? store.track : null;
    if (query !== this.query || track !== this.rows) {
      const first = this.query === undefined;
      Object.assign(this, { query, rows: track });
      if (this.when === "asked") return;
      this.due = first || this.when !== "once";
      if (this.when !== "live") {
        this.stop();
        this.markStale();
        this.status(this.due ? {} : { paused: "The scenario has changed." });
      }
    }
    if (this.when !== "live") {
      if (this.due && !store.moving) this.run();
    } else {
      this.due ||= this.hurried && !store.moving;
      if (this.due && !this.job) this.run();
    }
  }

  async run(extra = {}) {
    this.stop();
    const job = (this.job = new AbortController());
    const slow = setTimeout(() => this.job === job && this.waitingLong(), SLOW_MS);
    let next = {};
    while (next) {
      const answer = await this.ask({ ...extra, ...next }, job.signal);
      clearTimeout(slow);
      if (job.signal.aborted) return;
      next = answer.next;
      if (!next) this.job = null;
      // The next request is on its way while this answer is painted.
      if (this.when === "live" && this.due) this.run();
      if (answer.error) this.markStale();
      else this.paint(answer.outputs);
      this.status({ error: answer.error, progress: next ? answer.progress : undefined });
    }
  }

  /** One answer or refusal. A request that fails or hangs is sent again, with the state of that moment. */
  async ask(extra, signal) {
    for (let failures = 0; !signal.aborted; failures++) {
      this.due = false;
      this.hurried = store.moving;
      const live = this.when === "live";
      const body = { query: this.query, moving: live && store.moving, track: this.rows, ...extra };
      const patience = live ? LIVE_PATIENCE_MS * 2 ** Math.min(failures, 4) : undefined;
      const request = () => post(`view/${this.name}`, body, { signal, patience });
      try {
        const answer = await (live ? request() : inTurn(request));
        this.connected(true);
        return answer;
      } catch (error) {
        if (error instanceof Refusal) return (this.connected(true), { error: error.message });
        if (signal.aborted) break;
        if (failures) this.connected(false);
        await new Promise((resolve) => setTimeout(resolve, Math.min(100 * 3 ** failures, 1500)));
      }
    }
    return {};
  }

  connected(good) {
    if (good) failing.delete(this);
    else (failing.add(this), this.markStale());
    if (!failing.size) dismiss("connection");
    else if (!good) notify("connection", "The connection to the server is lost. Your scenario is safe; retrying…", { error: true });
  }

  waitingLong() {
    if (this.when === "live") this.markStale();
    else this.status({ progress: null });
  }

  stop() {
    this.job?.abort();
    this.job = null;
    if (failing.has(this)) this.connected(true);
  }

  cancel() {
    this.stop();
    this.status({ paused: "Cancelled." });
  }

  paint(outputs) {
    for (const [id, updates] of Object.entries(outputs)) {
      const element = document.getElementById(id);
      if (!element) continue;
      if (!("layer" in updates)) element.classList.remove("stale");
      this.written.set(element, "layer" in updates);
      for (const [kind, value] of Object.entries(updates)) {
        if (kind in UPDATES) UPDATES[kind](element, value);
        else widgetOf(element)[kind](value);
      }
    }
  }

  /** Results of an older state never look current. */
  markStale() {
    for (const [element, layer] of this.written) {
      if (layer) widgetOf(element)?.retireLayer();
      else if (!element.matches("input")) element.classList.add("stale");
    }
  }

  status(state) {
    const display = widgetOf($(`[data-status="${this.name}"]`));
    if (display) display.show(state);
    else if (state.error) notify(this.name, state.error, { error: true });
    else dismiss(this.name);
  }
}

export function startViews(specs, signal) {
  runners.clear();
  for (const spec of specs) runners.set(spec.name, new Runner(spec, signal));
  store.watch((values) => runners.forEach((runner) => runner.update(values)), signal);
}
