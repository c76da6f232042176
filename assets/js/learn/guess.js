// The buttons of a prediction. They are not radio buttons, whose arrow keys would answer on the way.
import { assign, button } from "../dom.js";
import { store } from "../store.js";

export function guess(element, { choices }, signal) {
  const buttons = Object.entries(choices).map(([value, label]) =>
    button(label, () => store.set({ "learn.guess": value }), { value }),
  );
  assign(element, { class: "row", role: "group", "aria-label": "Your prediction" }).append(...buttons);
  let shown;
  store.watch(({ "learn.guess": chosen }) => {
    if (chosen !== shown)
      buttons.forEach((one) => assign(one, { "aria-pressed": String(one.value === chosen) }));
    shown = chosen;
  }, signal);
}
