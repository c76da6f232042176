// The widgets of the lessons, by name, and what they add to every page.
import { startGlossary } from "./glossary.js";
import { guess } from "./guess.js";
import { phaseMap } from "./phase-map.js";
import { walkMap } from "./walk-map.js";

export const lessonWidgets = { guess, "phase-map": phaseMap, "walk-map": walkMap };

// “Next lesson” may be a long scroll below the next lesson's first words.
addEventListener("click", ({ target }) => target.matches(".lesson-text [data-set]") && scrollTo(0, 0));
setTimeout(startGlossary);
