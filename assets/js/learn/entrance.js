// Where a student comes in. The header's link starts a newcomer at the primer; one that names no lesson means the relay.
import { $, storage } from "../dom.js";
import { currentPage } from "../navigation.js";
import { schema, toQuery } from "../schema.js";
import { store } from "../store.js";

const KEY = "learn.lesson";
const visited = storage("sessionStorage", "noma-lab-learning");

export function startEntrance() {
  // “Next lesson” may be a long scroll below the next lesson's first words.
  addEventListener("click", ({ target }) => target.matches(".lesson-text [data-set]") && scrollTo(0, 0));
  const link = $('nav a[data-page="learn"]');
  const [first] = Object.keys(schema.fields[KEY].choices);
  let begun = Boolean(visited.read());
  store.watch((values) => {
    if (begun || store.dragging) return;
    if (currentPage() === "learn") ((begun = true), visited.write("1"));
    else if (link && values[KEY] === schema.defaults[KEY]) link.search = toQuery({ ...values, [KEY]: first });
  });
}
