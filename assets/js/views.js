// Keeps a page's views in step with the store. Each view has a runner, which is in one of four states:
//
//            a key changes                   it may run
//   CURRENT ---------------> OUTDATED ---------------------> ASKING ---> CURRENT, at the last answer
//                               ^                              |
//                               |  the answer arrives          |  a key changes
//                               +------------- OVERTAKEN <-----+
//
// A live view or a preview waits in OVERTAKEN, and paints the answer when it arrives, so that a drag keeps
// painting. A job abandons its request instead, and goes straight to OUTDATED.
import { anyOf, post } from "./api.js";
import { chartsDrawn } from "./chart/chart.js";
import { $ } from "./dom.js";
import { dismiss, notify } from "./notices.js";
import { schema, toQuery } from "./schema.js";
import { store } from "./store.js";
import { terrainDigest, supplyTerrain } from "./terrain/supply.js";
import { Painter } from "./views/painter.js";
import { askUntilAnswered, inSlowSlot, pause } from "./views/requests.js";
import { widgetOf } from "./widgets.js";

const CURRENT = "current";
const OUTDATED = "outdated";
const ASKING = "asking";
const OVERTAKEN = "overtaken";

const LIVE_TIMEOUT_MS = 3000;
const SLOW_MS = 500;
const FULL_ANSWER_EVERY_MS = 100;
const MAX_TERRAIN_UPLOADS = 8;
const BUSY = "The server is busy; this follows shortly.";

/** The runners of the present page, by their view's name. */
export const runners = new Map();
/** The latest `Answer.preview_job` of any view on the page. Its previews send it as their job state. */
let previewJob;

class Runner {
  state = CURRENT;
  /** How many exports are waiting for this view, which then runs although it is not on screen. */
  exportsWaiting = 0;
  #status = {};
  #statusWidget;

  /** `spec` is `View.spec` of noma_lab/views/registry.py. `pageSignal` aborts when the page goes. */
  constructor(spec, pageSignal) {
    this.spec = spec;
    this.pageSignal = pageSignal;
    this.painter = new Painter(spec.whenVisible, () => this.update(store.values), pageSignal);
  }

  get isWanted() {
    return this.painter.isOnScreen || this.exportsWaiting > 0;
  }

  get isSettled() {
    return this.state === CURRENT || this.pageSignal.aborted;
  }

  get isWaitingForServer() {
    return this.#status.paused === BUSY;
  }

  /** Take the view's inputs from the store, and say whether they have changed. */
  readInputs(values) {
    const query = toQuery(values, this.spec.keys);
    const track = this.spec.takesTrack ? store.track : null;
    const terrainVersion = this.spec.takesTerrain ? store.terrainVersion : null;
    const changed = query !== this.query || track !== this.track || terrainVersion !== this.terrainVersion;
    this.terrainVersion = terrainVersion;
    this.query = query;
    this.track = track;
    return changed;
  }

  /** Send one request. If the server lacks the terrain, supply that and send the request again. */
  async post(fields, options) {
    const send = () => {
      const terrain = this.spec.takesTerrain ? terrainDigest() : undefined;
      return post(
        `view/${this.spec.name}`,
        { query: this.query, track: this.track, terrain, ...fields },
        options,
      );
    };
    let answer = await send();
    // Each replica of the server keeps terrain on its own disk, so it may have to be sent more than once.
    for (let tries = 0; answer.needs_terrain && tries < MAX_TERRAIN_UPLOADS; tries++) {
      const { sent, error } = await supplyTerrain();
      if (!sent) return { ...answer, error: error ?? answer.error };
      answer = await send();
    }
    return answer;
  }

  /** Repeat `send` while the server is busy or out of reach, and show that. */
  ask(send, signal) {
    const onBusy = () => this.setStatus({ progress: null, paused: BUSY });
    return askUntilAnswered(send, { signal, onBusy, onLost: () => this.markStale() });
  }

  markStale() {
    this.painter.markStale();
  }

  /** `answer` is an `Answer` of noma_lab/views/registry.py, or a refusal. */
  show(answer) {
    if (answer.error) this.markStale();
    else this.painter.paint(answer.outputs);
    previewJob = answer.preview_job ?? previewJob;
    const progress = answer.next_job ? answer.progress : undefined;
    this.setStatus({ error: answer.error, needsTerrain: answer.needs_terrain, progress });
  }

  setStatus(status) {
    const errorChanged = status.error !== this.#status.error;
    this.#status = status;
    for (const runner of errorChanged ? runners.values() : [this]) runner.#showStatus();
  }

  /** Show the status in the view's own status line, or else as a notice. */
  #showStatus() {
    // A refusal that several views share is shown by the first of them only.
    const sharesError = (other) => other.#status.error === this.#status.error;
    const isRepeat = this.#status.error && [...runners.values()].find(sharesError) !== this;
    const status = isRepeat ? {} : this.#status;
    if (this.#statusWidget === undefined) {
      const line = $(`[data-status="${this.spec.name}"]`);
      this.#statusWidget = widgetOf(line) ?? null;
      if (line) this.painter.observe(line); // so that a refusal on screen goes as soon as its cause does
    }
    if (this.#statusWidget) this.#statusWidget.show(status);
    else if (status.paused === BUSY) notify("busy", BUSY);
    else if (status.error) notify(this.spec.name, status.error, { error: true });
    else dismiss(this.spec.name);
  }
}

/** A view that answers during a drag. It has one request in flight, always about the latest state. */
class LiveRunner extends Runner {
  /** The last request was made during a drag, so its answer may lack detail. */
  askedWhileDragging = false;
  #fullAnswerAt = -Infinity;

  update(values) {
    const dragHasEnded = this.askedWhileDragging && !store.dragging;
    if (this.readInputs(values) || dragHasEnded) this.outdate();
    this.runIfOutdated();
  }

  outdate() {
    if (this.state === CURRENT) this.state = OUTDATED;
    else if (this.state === ASKING) this.state = OVERTAKEN;
  }

  async runIfOutdated() {
    if (this.state !== OUTDATED) return;
    if (!this.isWanted) return this.markStale();
    const slowTimer = setTimeout(() => this.markStale(), SLOW_MS);
    const answer = await this.ask((failures) => this.#send(failures), this.pageSignal);
    clearTimeout(slowTimer);
    if (this.pageSignal.aborted) return;
    if (this.isWaitingForServer) this.setStatus({});
    // Once the drag has ended, drawing a rough answer in full would only delay the final one.
    const worthShowing = store.dragging || !this.askedWhileDragging;
    this.state = this.state === OVERTAKEN ? OUTDATED : CURRENT;
    this.runIfOutdated(); // the next request is on its way while this answer is painted
    if (worthShowing) this.show(answer);
  }

  #send(failures) {
    this.state = ASKING;
    this.askedWhileDragging = store.dragging;
    // Sentences and heatmaps cannot be read at the pace of a curve, unless the drag is on the heatmap itself.
    const hadFullAnswer = performance.now() - this.#fullAnswerAt < FULL_ANSWER_EVERY_MS;
    const curvesOnly = store.dragging && hadFullAnswer && !document.activeElement.matches(".pickable");
    if (!curvesOnly) this.#fullAnswerAt = performance.now();
    return this.post(
      { dragging: store.dragging, curves_only: curvesOnly },
      { signal: this.pageSignal, timeoutMs: LIVE_TIMEOUT_MS * 2 ** Math.min(failures, 4) },
    );
  }
}

/** A quick sketch of a slower view's answer, drawn only during a drag. */
class PreviewRunner extends LiveRunner {
  update(values) {
    const changed = this.readInputs(values);
    if (store.dragging && changed) this.outdate();
    // Once the drag pauses the slower view answers, so a sketch that is still owed is dropped.
    if (!store.dragging && this.state === OUTDATED) this.state = CURRENT;
    if (!store.dragging && this.state === OVERTAKEN) this.state = ASKING;
    this.runIfOutdated();
  }

  /** The slower view dims the elements that the two share. */
  markStale() {}

  post(fields, options) {
    const stride = Math.ceil(this.track?.length / schema.limits.previewSteps);
    const track = this.track?.filter((_, step, all) => step % stride === 0 || step === all.length - 1);
    return super.post({ ...fields, track, job: previewJob }, options);
  }

  show({ outputs }) {
    if (outputs && store.dragging) this.painter.paint(outputs);
  }
}

/**
 * A view that waits for a drag to pause, or for a button. A long job runs in steps: each answer includes the
 * job's state, which goes back with the next request. To cancel, the browser stops asking.
 */
class JobRunner extends Runner {
  #request;
  #lastFields = {};

  get isRunning() {
    return this.state === ASKING;
  }

  update(values) {
    if (this.readInputs(values) && this.spec.when !== "on_request") {
      this.#lastFields = {};
      // Only a drag's first change dims the results, or a preview drawn over them would flicker.
      if (this.state !== OUTDATED) {
        this.stop();
        this.markStale();
      }
      this.state = OUTDATED;
    }
    if (this.state === OUTDATED && !store.dragging && this.isWanted) this.run();
  }

  /** `fields` go with each request. With none, the last run is repeated. */
  async run(fields = this.#lastFields) {
    this.stop();
    this.state = ASKING;
    this.#lastFields = fields;
    this.#request = anyOf(this.pageSignal);
    const { signal } = this.#request;
    const slowTimer = setTimeout(() => {
      if (!signal.aborted && !this.isWaitingForServer) this.setStatus({ progress: null });
    }, SLOW_MS);
    let job;
    do {
      const answer = await this.ask(
        () => inSlowSlot(() => this.post({ ...fields, job }, { signal })),
        signal,
      );
      clearTimeout(slowTimer);
      if (signal.aborted) return;
      this.show(answer);
      job = answer.next_job;
    } while (job);
    this.#request.abort(); // takes its listener off the page's signal
    this.state = CURRENT;
  }

  /** Abandon the job, and show the reason if one is given. */
  stop(reason) {
    this.#request?.abort();
    this.state = CURRENT;
    this.setStatus({ paused: reason });
  }
}

const RUNNERS = { live: LiveRunner, preview: PreviewRunner, at_rest: JobRunner, on_request: JobRunner };

export function startViews(specs, pageSignal) {
  runners.clear();
  previewJob = undefined;
  for (const spec of specs) runners.set(spec.name, new RUNNERS[spec.when](spec, pageSignal));
  store.watch((values) => runners.forEach((runner) => runner.update(values)), pageSignal);
}

/** Bring everything shown under `root` up to date, on screen or not, and wait until it is painted. */
export async function settled(root = document) {
  const isUnderRoot = (card) => card.offsetParent && (root.contains(card) || card.contains(root));
  const chosen = [...runners.values()].filter(
    ({ painter }) => painter.cards.length === 0 || painter.cards.some(isUnderRoot),
  );
  for (const runner of chosen) {
    runner.exportsWaiting++;
    runner.update(store.values);
  }
  while (!chosen.every((runner) => runner.isSettled)) await pause(20);
  for (const runner of chosen) runner.exportsWaiting--;
  await chartsDrawn();
}
