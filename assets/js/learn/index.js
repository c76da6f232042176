// The widgets of the lessons, by name, and what they add to every page.
import { startEntrance } from "./entrance.js";
import { startGlossary } from "./glossary.js";
import { guess } from "./guess.js";
import { phaseMap } from "./phase-map.js";
import { walkMap } from "./walk-map.js";

export const lessonWidgets = { guess, "phase-map": phaseMap, "walk-map": walkMap };

// This comes after main.js has run, so the entrance has the last word on the header's link.
setTimeout(() => (startEntrance(), startGlossary()));
