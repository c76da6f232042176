// Marks the first use of each glossary term in a card, on every page. It pauses during a drag.
import { $$, assign, h } from "../dom.js";
import { schema } from "../schema.js";
import { store } from "../store.js";
import { explains } from "./meaning.js";

const REST_MS = 200;
const SCOPES = ".lesson, .card, .kpis, .panel, .advanced details, main";
const DRAWINGS = "svg, .chart, .map, .side-view";
/** Controls that a term would sit inside, and words that are hidden, passing or the user's own. */
const PASSED_OVER = `${DRAWINGS}, a, button, summary, select, textarea, td, code, pre, h1, .lesson h2, [hidden], .ticks, .status,
  [role=img], [role=status], [role=alert], [aria-live], .help, .problem, .symbol, .formula, .glossary, .cover, .key, .term, .visually-hidden`;
/** Views rewrite these. That wipes their marks, which come back when the drag ends. */
const SENTENCES = ".sentence, .kpi-note";
const FOCUSABLE = "a, button, [tabindex]:not(.term)";

const TERMS = new Map(Object.keys(schema.glossary).map((term) => [term.toLowerCase(), term]));
/** The nodes are named in nearly every card, so once a page is enough for them. */
const NODES = new Set(Object.values(schema.nodes).map((label) => TERMS.get(label.toLowerCase())));
const longestFirst = [...TERMS.keys()].sort((a, b) => b.length - a.length).join("|");
const PATTERN = new RegExp(`(^|[^\\p{L}/])(${longestFirst})(s?)(?![\\p{L}\\d/])`, "giu");

/** The text nodes that may be marked, and the terms already marked, in reading order. */
function* readable(element) {
  for (const node of [...element.childNodes]) {
    if (node.nodeType === Node.TEXT_NODE) {
      // Other text right under an id is a number or a clock, which its widget may rewrite at any time.
      if (!element.id || element.matches(SENTENCES)) yield node;
    } else if (node.matches?.(".term")) yield node;
    else if (node.matches && !node.matches(PASSED_OVER) && !node.matches("details:not([open])"))
      yield* readable(node);
  }
}

/** Wrap each term of `node` for which `isNew(term)` holds. The node itself, which React may hold, stays. */
function mark(node, isNew) {
  const found = [...node.data.matchAll(PATTERN)]
    .map(({ index, 1: before, 2: word, 3: plural }) => ({
      start: index + before.length,
      word,
      plural,
      term: TERMS.get(word.toLowerCase()),
    }))
    .filter(({ word, term }) => (term === term.toLowerCase() || word === term) && isNew(term));
  if (found.length && /flex|grid/.test(getComputedStyle(node.parentNode).display)) {
    const whole = h("span"); // each piece would otherwise be laid out as an item of its own
    node.before(whole);
    whole.append(node);
  }
  for (const { start, word, plural, term } of found.reverse()) {
    const text = node.splitText(start);
    text.splitText(word.length + plural.length);
    // The empty title keeps a field's own from opening beside the meaning.
    const span = h("span", { class: "term", "data-term": term, title: "" });
    text.replaceWith(span);
    explains(span, term, schema.glossary[term]).append(text);
  }
}

/** A view that replaces its content restores the focus by its place in the tab order, which must not shift. */
function mayTakeFocus(span) {
  const owner = span.closest(`[id], ${SCOPES}`);
  return (
    owner.matches(SCOPES) ||
    !$$(FOCUSABLE, owner).some(
      (other) => span.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_FOLLOWING,
    )
  );
}

const isMarked = (node) => node.nodeType === Node.ELEMENT_NODE;

function markPage(page) {
  const nodes = [...readable(page)];
  const seen = new Map();
  const isNew = (node, term) => {
    const scope = NODES.has(term)
      ? page
      : (node.parentNode.closest(".lesson") ?? node.parentNode.closest(SCOPES));
    if (!seen.has(scope)) seen.set(scope, new Set());
    if (seen.get(scope).has(term)) return false;
    seen.get(scope).add(term);
    return true;
  };
  // Marks already made count first. Then a card's own words, whose marks last, and then what views rewrite.
  const rank = (node) => {
    if (isMarked(node)) return 0;
    return node.parentNode.id ? 2 : 1;
  };
  for (const node of nodes.sort((a, b) => rank(a) - rank(b))) {
    if (isMarked(node)) isNew(node, node.dataset.term);
    else mark(node, (term) => isNew(node, term));
  }
  // One tab stop a term keeps the way to the controls short.
  const stops = new Set();
  for (const span of $$(".term", page).filter((span) => span.offsetParent)) {
    const stop = !stops.has(span.dataset.term) && mayTakeFocus(span);
    if (stop) stops.add(span.dataset.term);
    if (span !== document.activeElement) assign(span, { tabindex: stop ? 0 : null });
  }
}

export function startGlossary() {
  const root = document.getElementById("react-entry-point");
  let timer, watching;
  const soon = () => {
    timer ??= setTimeout(() => {
      timer = null;
      if (!watching) return;
      $$(".page", root).forEach(markPage);
      changes.takeRecords();
    }, REST_MS);
  };
  const matters = ({ type, target }) =>
    type === "childList" ? !target.closest(DRAWINGS) : target.parentNode?.matches(SENTENCES);
  const changes = new MutationObserver((records) => records.some(matters) && soon());
  root.addEventListener("toggle", soon, true);
  store.watch(() => {
    if (store.pointerDown && watching) changes.disconnect();
    else if (!store.pointerDown && !watching)
      changes.observe(root, { childList: true, characterData: true, subtree: true });
    watching = !store.pointerDown;
    if (watching) soon();
  });
}
