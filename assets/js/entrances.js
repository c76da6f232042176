// What a page opens on from the header's link. noma_lab/state/entrances.py declares it, and says why.
import { storage } from "./dom.js";
import { same, schema } from "./schema.js";

/** The keys of its entrance that a page was last seen with at their defaults, as from a saved link. */
const keptDefaults = (page) => storage("sessionStorage", `noma-lab-kept-defaults-${page}`);
const entranceOf = (page) => schema.entrances[page] ?? {};

/** The entrance's keys that are at their defaults. An entrance with a scenario counts whole or not at all. */
function untouchedKeys(page, values) {
  const keys = Object.keys(entranceOf(page));
  const untouched = keys.filter((key) => same(values[key], schema.defaults[key]));
  const hasScenario = keys.some((key) => schema.scenarioKeys.includes(key));
  return hasScenario && untouched.length < keys.length ? [] : untouched;
}

/** `values` with the entrance of `page`, whatever they held before. */
export const atEntrance = (page, values) => ({ ...values, ...entranceOf(page) });

/** The values with which the header's link opens `page`. It overrides nothing that the user chose or saw. */
export function openingValues(page, values) {
  const seen = (keptDefaults(page).read() || "").split(" ");
  const unseen = untouchedKeys(page, values).filter((key) => !seen.includes(key));
  return { ...values, ...Object.fromEntries(unseen.map((key) => [key, entranceOf(page)[key]])) };
}

/** Call this with every state that `page` shows. */
export function noteShown(page, values) {
  if (page in schema.entrances) keptDefaults(page).write(untouchedKeys(page, values).join(" "));
}

/** The page's own choices at its entrance. Reset returns to these, and to the paper's scenario. */
export function openingChoices(page) {
  const entries = Object.entries(entranceOf(page));
  return Object.fromEntries(entries.filter(([key]) => !schema.scenarioKeys.includes(key)));
}
