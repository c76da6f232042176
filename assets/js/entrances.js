// What a page opens on from the header's link. noma_lab/state/entrances.py declares it, and says why.
import { storage } from "./dom.js";
import { same, schema } from "./schema.js";

/** Set while a page was last seen with its entrance's keys at their defaults, as from a saved link. */
const keptDefaults = (page) => storage("sessionStorage", `noma-lab-kept-defaults-${page}`);
const entranceOf = (page) => schema.entrances[page] ?? {};
const isUntouched = (page, values) =>
  Object.keys(entranceOf(page)).every((key) => same(values[key], schema.defaults[key]));

/** `values` with the entrance of `page`, whatever they held before. */
export const atEntrance = (page, values) => ({ ...values, ...entranceOf(page) });

/** The values with which the header's link opens `page`. It overrides nothing that the user chose or saw. */
export function openingValues(page, values) {
  return isUntouched(page, values) && !keptDefaults(page).read() ? atEntrance(page, values) : values;
}

/** Call this with every state that `page` shows. */
export function noteShown(page, values) {
  if (page in schema.entrances) keptDefaults(page).write(isUntouched(page, values) ? "1" : "");
}

/** The page's own choices at its entrance. Reset returns to these, and to the paper's scenario. */
export function openingChoices(page) {
  const entries = Object.entries(entranceOf(page));
  return Object.fromEntries(entries.filter(([key]) => !schema.scenarioKeys.includes(key)));
}
