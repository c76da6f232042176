// Writes one view's outputs into the page, and knows whether any of them is on screen.
import { assign, download, fromTree, setText } from "../dom.js";
import { widgetOf } from "../widgets.js";

const FOCUSABLE = "button, a, summary, [tabindex]";

/** Replace the element's children. The keyboard's focus stays at the same place among them. */
function replaceContent(element, tree) {
  const focusedIndex = [...element.querySelectorAll(FOCUSABLE)].indexOf(document.activeElement);
  element.replaceChildren(...fromTree(tree));
  element.querySelectorAll(FOCUSABLE)[focusedIndex]?.focus();
}

/** How to apply each field of `Update` in noma_lab/ui/outputs.py. */
const APPLY = {
  text: setText,
  html: replaceContent,
  attributes: assign,
  chart: (element, figure) => widgetOf(element).chart(figure),
  layer: (element, traces) => widgetOf(element).layer(traces),
  data: (element, data) => widgetOf(element).data(data),
  download: (_, file) => download(file.name, file.text),
};

export class Painter {
  /** For each element that has been written, whether only a layer of its chart is ours. */
  #onlyLayerOf = new Map();
  #onScreen = new Set();
  #visibleIds;
  #cardObserver;
  #elementObserver;

  /** `onScroll` is called when a result of the view comes on screen or leaves it. */
  constructor(visibleIds, onScroll, signal) {
    this.#visibleIds = visibleIds;
    const elements = visibleIds.map((id) => document.getElementById(id));
    this.cards = elements.map((element) => element.closest(".card") ?? element);
    const takeNote = (entries) => {
      for (const { target, isIntersecting } of entries) {
        if (isIntersecting) this.#onScreen.add(target);
        else this.#onScreen.delete(target);
      }
      onScroll();
    };
    // An element has no size until it is written, so until then its card is watched, less the card's rim.
    this.#cardObserver = new IntersectionObserver(takeNote, { rootMargin: "-30px 0px" });
    this.#elementObserver = new IntersectionObserver(takeNote);
    for (const card of this.cards) this.#cardObserver.observe(card);
    signal.addEventListener("abort", () => {
      this.#cardObserver.disconnect();
      this.#elementObserver.disconnect();
    });
  }

  /** A view that names no elements to wait for always counts as on screen. */
  get isOnScreen() {
    return this.cards.length === 0 || this.#onScreen.size > 0;
  }

  paint(outputs) {
    for (const [id, update] of Object.entries(outputs)) {
      const element = document.getElementById(id);
      if (!element) {
        reportError(new Error(`A view has updated #${id}, which is not on this page.`));
        continue;
      }
      const onlyLayer = "layer" in update;
      if (!onlyLayer) element.classList.remove("stale");
      if (!this.#onlyLayerOf.has(element)) this.observe(element);
      this.#onlyLayerOf.set(element, onlyLayer);
      for (const [kind, value] of Object.entries(update)) APPLY[kind](element, value);
    }
  }

  /** Dim what has been written, so that the results of an older state never look current. */
  markStale() {
    for (const [element, onlyLayer] of this.#onlyLayerOf) {
      if (onlyLayer) widgetOf(element)?.retireLayer();
      else if (!element.matches("input")) element.classList.add("stale");
    }
  }

  /** From now on the view counts as on screen while this element is. */
  observe(element) {
    if (this.cards.length === 0 || element.matches("input")) return;
    const card = this.cards[this.#visibleIds.indexOf(element.id)];
    if (card) {
      this.#cardObserver.unobserve(card);
      // The element takes its card's place until the observer has reported on it.
      if (this.#onScreen.delete(card)) this.#onScreen.add(element);
    }
    this.#elementObserver.observe(element);
  }
}
