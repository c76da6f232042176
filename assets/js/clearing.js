// A choice may clear what was typed for the last one, such as the ends of an axis. This says so.
import { button } from "./dom.js";
import { dismiss, notify } from "./notices.js";
import { same, schema } from "./schema.js";
import { store } from "./store.js";

const list = new Intl.ListFormat("en-GB");

/** Set a choice. If that clears anything, name it and offer to put it back. */
export function choose(key, value) {
  const isSet = (other) => !same(store.values[other], schema.defaults[other]);
  const resets = (schema.fields[key].resets ?? []).filter(isSet);
  const typed = Object.fromEntries(resets.map((other) => [other, store.values[other]]));
  dismiss("cleared");
  store.set({ [key]: value });
  const cleared = Object.entries(typed).map(([other, was]) => `“${schema.fields[other].label}” (${was})`);
  if (cleared.length === 0) return;
  const putBack = () => {
    store.set(typed);
    dismiss("cleared");
  };
  const text = `Cleared ${list.format(cleared)}, which you typed for the last choice.`;
  notify("cleared", text, { extra: button("Put back", putBack) });
}
