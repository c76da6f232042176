// Keeps a page's views in step with the state.
import { anyOf, post, Refusal } from "./api.js";
import { chartsDrawn } from "./chart/chart.js";
import { $, assign, download, fromTree, setText } from "./dom.js";
import { dismiss, notify, notifyConnectionLost } from "./notices.js";
import { schema, toQuery } from "./schema.js";
import { store } from "./store.js";
import { widgetOf } from "./widgets.js";

const BACKGROUND_REQUESTS = 2; // leaves connections and workers free for a drag
const LIVE_PATIENCE_MS = 3000;
const SLOW_MS = 500;
const DETAIL_EVERY_MS = 100;
const BUSY = "The server is busy; this follows shortly.";
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export const runners = new Map();
const failing = new Set();
const waiting = [];
let running = 0;
/** What a view has left for the views that run only under the hand. */
let anchor;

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
  needed = 0;

  constructor(spec, signal) {
    Object.assign(this, spec, { life: signal });
    this.cards = this.fills
      .map((id) => document.getElementById(id))
      .map((element) => element.closest(".card") ?? element);
    this.inView = new Set();
    const look = (entries) => {
      for (const { target, isIntersecting } of entries)
        this.inView[isIntersecting ? "add" : "delete"](target);
      this.update(store.values);
    };
    // A card, though not its rim alone, stands for its results until there are any.
    this.cardWatcher = new IntersectionObserver(look, { rootMargin: "-30px 0px" });
    this.watcher = new IntersectionObserver(look);
    this.cards.forEach((card) => this.cardWatcher.observe(card));
    signal.addEventListener(
      "abort",
      () => (this.cardWatcher.disconnect(), this.watcher.disconnect(), this.connected(true)),
    );
  }

  /** Nothing is computed that nobody sees, unless an export needs it. */
  get wanted() {
    return !this.cards.length || this.inView.size > 0 || this.needed > 0;
  }

  /** Take note of the state. Returns whether anything that this view uses has changed. */
  follow(values) {
    const [query, rows] = [toQuery(values, this.keys), this.track ? store.track : null];
    const changed = query !== this.query || rows !== this.rows;
    Object.assign(this, { query, rows });
    return changed;
  }

  /** One answer or refusal. `send(failures)` is called again for as long as it fails or hangs. */
  async persist(send, signal) {
    for (let failures = 0; !signal.aborted; failures++) {
      try {
        const answer = await send(failures);
        this.connected(true);
        if (!answer.busy) return answer;
        // The server put the request aside to keep up with other people's drags.
        this.status({ progress: null, paused: BUSY });
        await pause(1000 * answer.busy);
        failures = -1;
      } catch (error) {
        if (error instanceof Refusal) return (this.connected(true), { error: error.message });
        if (signal.aborted) break;
        if (failures) this.connected(false);
        await pause(Math.min(100 * 3 ** failures, 1500));
      }
    }
    return {};
  }

  post(extra, options) {
    return post(`view/${this.name}`, { query: this.query, track: this.rows, ...extra }, options);
  }

  show({ outputs, error, next, progress }) {
    if (error) this.markStale();
    else this.paint(outputs);
    this.status({ error, progress: next ? progress : undefined });
  }

  connected(good) {
    if (good) failing.delete(this);
    else (failing.add(this), this.markStale());
    if (!failing.size) dismiss("connection");
    else if (!good) notifyConnectionLost();
  }

  paint(outputs) {
    for (const [id, updates] of Object.entries(outputs)) {
      const element = document.getElementById(id);
      if (id === "anchor") anchor = updates.keep;
      if (!element) continue;
      if (!("layer" in updates)) element.classList.remove("stale");
      if (!this.written.has(element)) this.#watch(element);
      this.written.set(element, "layer" in updates);
      for (const [kind, value] of Object.entries(updates)) {
        if (kind in UPDATES) UPDATES[kind](element, value);
        else widgetOf(element)[kind](value);
      }
    }
  }

  #watch(element) {
    if (!this.cards.length) return;
    for (const card of this.cards.filter(
      (card) => this.fills.includes(element.id) && card.contains(element),
    )) {
      this.cardWatcher.unobserve(card);
      if (this.inView.delete(card)) this.inView.add(element); // until the watcher has had its first look
    }
    if (!element.matches("input")) this.watcher.observe(element);
  }

  /** Results of an older state never look current. */
  markStale() {
    for (const [element, layer] of this.written) {
      if (layer) widgetOf(element)?.retireLayer();
      else if (!element.matches("input")) element.classList.add("stale");
    }
  }

  /** A refusal that several views share is shown by the first of them only. */
  status(state) {
    const changed = state.error !== this.state?.error;
    this.state = state;
    const all = [...runners.values()];
    for (const runner of changed ? all : [this]) {
      const error = runner.state?.error;
      runner.#display(
        error && all.find((other) => other.state?.error === error) !== runner ? {} : (runner.state ?? {}),
      );
    }
  }

  #display(state) {
    if (this.display === undefined) {
      const line = $(`[data-status="${this.name}"]`);
      this.display = widgetOf(line) ?? null;
      if (line) this.#watch(line); // a refusal on show goes as soon as its cause does
    }
    if (this.display) this.display.show(state);
    else if (state.paused === BUSY) notify("busy", BUSY);
    else if (state.error) notify(this.name, state.error, { error: true });
    else dismiss(this.name);
  }
}

/** A view that answers while the hand moves: one request in flight, always about the latest state. */
class LiveRunner extends Runner {
  update(values) {
    this.due = this.follow(values) || this.due || (this.hurried && !store.moving);
    this.pump();
  }

  async pump() {
    if (!this.due || this.busy) return;
    if (!this.wanted) return this.markStale();
    this.busy = true;
    const slow = setTimeout(() => this.markStale(), SLOW_MS);
    const answer = await this.persist((failures) => {
      [this.due, this.hurried] = [false, store.moving];
      // Words and heatmaps cannot be read at the pace of a curve, unless the hand is on the heatmap itself.
      const brief =
        store.moving &&
        performance.now() - this.detailedAt < DETAIL_EVERY_MS &&
        !document.activeElement.matches(".pickable");
      if (!brief) this.detailedAt = performance.now();
      return this.post(
        { moving: store.moving, brief },
        { signal: this.life, patience: LIVE_PATIENCE_MS * 2 ** Math.min(failures, 4) },
      );
    }, this.life);
    clearTimeout(slow);
    this.busy = false;
    if (this.life.aborted) return;
    const overtaken = this.hurried && !store.moving; // a full redraw of it would only delay the final answer
    this.pump(); // the next request is on its way while this answer is painted
    if (!overtaken) this.show(answer);
  }
}

/** A quick sketch of a slower view's answer, drawn only while the hand moves. */
class MovingRunner extends LiveRunner {
  update(values) {
    const changed = this.follow(values);
    this.due = store.moving && (changed || this.due);
    this.pump();
  }

  markStale() {} // the slower view does that

  post(extra, options) {
    const stride = Math.ceil(this.rows?.length / schema.limits.previewSteps);
    const track = this.rows?.filter((_, step, all) => step % stride === 0 || step === all.length - 1);
    return super.post({ ...extra, track, carry: anchor }, options);
  }

  show({ outputs }) {
    if (outputs && store.moving) this.paint(outputs);
  }
}

/** A view that waits for the hand to rest, or to be asked. It may take many steps, and can be cancelled. */
class JobRunner extends Runner {
  update(values) {
    if (this.follow(values) && this.when !== "asked") {
      this.extra = {};
      // During a drag that is done once, so that a sketch drawn in the meantime does not flicker.
      if (!this.due) (this.stop(), this.markStale());
      this.due = true;
    }
    if (this.due && !store.moving && this.wanted) this.run();
  }

  /** With no `extra` arguments it repeats the last run. */
  async run(extra = this.extra) {
    this.stop();
    this.extra = extra;
    this.due = false;
    const { signal } = (this.job = anyOf(this.life));
    const slow = setTimeout(() => signal.aborted || this.status({ progress: null }), SLOW_MS);
    for (let next = {}; next;) {
      const answer = await this.persist(
        () => inTurn(() => this.post({ ...extra, ...next }, { signal })),
        signal,
      );
      clearTimeout(slow);
      if (signal.aborted) return;
      this.show(answer);
      next = answer.next;
    }
    this.job.abort();
    this.job = null;
  }

  stop(why) {
    this.job?.abort();
    this.job = null;
    this.connected(true);
    this.status({ paused: why });
  }
}

export function startViews(specs, signal) {
  runners.clear();
  anchor = undefined;
  const kinds = { live: LiveRunner, moving: MovingRunner };
  for (const spec of specs) runners.set(spec.name, new (kinds[spec.when] ?? JobRunner)(spec, signal));
  store.watch((values) => runners.forEach((runner) => runner.update(values)), signal);
}

/** Bring everything shown under `root` up to date, in view or not, and wait until it is painted. */
export async function settled(root = document) {
  const under = (card) => card.offsetParent && (root.contains(card) || card.contains(root));
  const chosen = [...runners.values()].filter((runner) => !runner.cards.length || runner.cards.some(under));
  for (const runner of chosen) {
    runner.needed++;
    runner.update(store.values);
  }
  while (chosen.some((runner) => !runner.life.aborted && (runner.due || runner.busy || runner.job)))
    await pause(20);
  chosen.forEach((runner) => runner.needed--);
  await chartsDrawn();
}
