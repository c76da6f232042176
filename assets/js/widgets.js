// Brings each [data-widget] placeholder of a page to life, and stops it when the page goes.
import { $$ } from "./dom.js";

const mounted = new Map();

/** What the element's widget offers to the views: any of `chart`, `layer`, `data`, `stale`, `show`. */
export const widgetOf = (element) => mounted.get(element)?.widget;

/** `kinds` maps a name to `(element, config, signal) => widget`; the signal aborts on removal. */
export function mountWidgets(kinds) {
  const root = document.getElementById("react-entry-point");
  const scan = () => {
    for (const [element, { lifetime }] of mounted) {
      if (element.isConnected) continue;
      lifetime.abort();
      mounted.delete(element);
    }
    for (const element of $$("[data-widget]", root).filter((element) => !mounted.has(element))) {
      const entry = { lifetime: new AbortController() };
      mounted.set(element, entry);
      entry.widget = kinds[element.dataset.widget](
        element,
        JSON.parse(element.dataset.config),
        entry.lifetime.signal,
      );
    }
  };
  // What widgets and views draw holds no placeholders, and changes every frame during a drag.
  const addsWidgets = (node) => node.matches?.("[data-widget], :has([data-widget])");
  const changes = new MutationObserver((records) => {
    if (records.some((record) => [...record.addedNodes].some(addsWidgets))) scan();
  });
  changes.observe(root, { childList: true, subtree: true });
  scan();
}
