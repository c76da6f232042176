// The buttons of a question, which set `key`. They are not radio buttons, whose arrow keys would answer on the way.
import { assign, button } from "../dom.js";
import { store } from "../store.js";

export function guess(element, { key, choices }, signal) {
  const buttons = Object.entries(choices).map(([value, label]) =>
    button(label, () => store.set({ [key]: value }), { value }),
  );
  assign(element, { class: "row", role: "group", "aria-label": "Your answer" }).append(...buttons);
  let shown;
  store.watch(({ [key]: chosen }) => {
    if (chosen !== shown)
      buttons.forEach((one) => assign(one, { "aria-pressed": String(one.value === chosen) }));
    shown = chosen;
  }, signal);
}
