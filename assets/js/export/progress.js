// A long export's progress bar, with its Cancel button.
import { $, assign, button, h, setText } from "../dom.js";
import { notify } from "../notices.js";

const QUICK_MS = 400;
const running = new Set();

/**
 * Run `work({ step, signal, unlessCancelled })`, one at a time for each `topic`. `step(text, share)` says how far it is.
 * The bar appears only if the work is slow, or `atOnce`.
 */
export async function withProgress(topic, work, { atOnce = false } = {}) {
  if (running.has(topic)) return notify(topic, "An export is already under way.");
  running.add(topic);
  const lifetime = new AbortController();
  const cancelled = new Promise((_, reject) => lifetime.signal.addEventListener("abort", reject));
  cancelled.catch(() => {});
  const bar = h("progress", { max: 1, "aria-label": "Export progress" });
  const words = h("span", { class: "grow" });
  const notice = h(
    "div",
    { class: "notice exporting" },
    bar,
    words,
    button("Cancel", () => lifetime.abort()),
  );
  const reveal = () => ($("dialog[open]") ?? document.body).appendChild($("#notices")).append(notice);
  const slow = setTimeout(reveal, atOnce ? 0 : QUICK_MS);
  const step = (text, share) => {
    setText(words, text);
    assign(bar, { value: share });
  };
  try {
    await work({
      step,
      signal: lifetime.signal,
      unlessCancelled: (promise) => Promise.race([promise, cancelled]),
    });
  } catch (error) {
    if (!lifetime.signal.aborted) throw error;
    notify(topic, "The export was cancelled.");
  } finally {
    clearTimeout(slow);
    notice.remove();
    running.delete(topic);
  }
}
