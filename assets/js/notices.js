// Messages at the foot of the window. A new one replaces the last of the same topic.
import { $, button, h } from "./dom.js";

const shown = new Map();

export function dismiss(topic) {
  shown.get(topic)?.remove();
  shown.delete(topic);
}

/** An error `stays` until it is dismissed; by default anything else fades. `extra` is shown beside it. */
export function notify(topic, text, { error = false, stays = error, extra = null } = {}) {
  if (error && shown.get(topic)?.firstChild.textContent === text) return;
  dismiss(topic);
  const close = button("✕", () => dismiss(topic), { class: "quiet", "aria-label": "Dismiss" });
  const notice = h("div", { class: `notice ${error ? "error" : ""}` }, h("span", {}, text), extra, close);
  shown.set(topic, notice);
  // A modal dialog covers everything outside it.
  const holder = $("#notices");
  ($("dialog[open]") ?? document.body).append(holder);
  holder.append(notice);
  const readingMs = Math.max(4000, 70 * text.length);
  if (!stays) setTimeout(() => shown.get(topic) === notice && dismiss(topic), readingMs);
}

export const notifyConnectionLost = () =>
  notify("connection", "The connection to the server is lost. Your scenario is safe; retrying…", {
    error: true,
  });

/** Run `work`, and show why if it fails. */
export async function reporting(topic, work, about = "") {
  try {
    dismiss(topic);
    await work();
  } catch (error) {
    notify(topic, about + error.message, { error: true });
  }
}
