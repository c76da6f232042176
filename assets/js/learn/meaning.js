// The bubble that gives a term's meaning, on hover, focus or tap.
import { assign, clamp, h } from "../dom.js";

const GAP_PX = 6;
const LINGER_MS = 150; // time for the pointer to cross into the bubble

const bubble = h("div", {
  id: "meaning",
  role: "tooltip",
  hidden: true,
  onpointerenter: stay,
  onpointerleave: leave,
});
let shown = null;
let timer;

function stay() {
  clearTimeout(timer);
}

function leave(event) {
  // A finger leaves as it lifts; what it opened stays until the next touch.
  if (event.pointerType !== "touch") timer = setTimeout(close, LINGER_MS);
}

function close() {
  stay();
  if (!shown) return;
  shown.listening.abort();
  shown.span.removeAttribute("aria-describedby");
  bubble.hidden = true;
  shown = null;
}

function place() {
  const [word] = shown.span.getClientRects();
  if (!word) return close();
  const { offsetWidth: width, offsetHeight: height } = bubble;
  const page = document.documentElement;
  const below = word.bottom + GAP_PX + height < page.clientHeight;
  bubble.style.left = `${clamp(word.left, GAP_PX, page.clientWidth - width - GAP_PX)}px`;
  bubble.style.top = `${below ? word.bottom + GAP_PX : word.top - GAP_PX - height}px`;
}

function open(span, term, meaning) {
  close();
  shown = { span, listening: new AbortController() };
  bubble.replaceChildren(h("strong", {}, term), ": ", meaning);
  document.body.append(assign(bubble, { hidden: false }));
  span.setAttribute("aria-describedby", bubble.id);
  const on = (type, handler) =>
    addEventListener(type, handler, { capture: true, signal: shown.listening.signal });
  for (const type of ["scroll", "resize"]) on(type, place);
  on("popstate", close);
  on("pointerdown", ({ target }) => {
    if (target !== span && !bubble.contains(target)) close();
  });
  on("keydown", (event) => {
    if (event.key === "Escape") event.preventDefault(); // closes this, and not presenter mode with it
    close();
  });
  place();
}

/** Let `span` open the meaning of `term`. */
export function explains(span, term, meaning) {
  const show = () => open(span, term, meaning);
  return assign(span, {
    onpointerenter: (event) => {
      if (event.pointerType !== "touch" && !event.buttons) show();
    },
    onpointerleave: (event) => shown?.span === span && leave(event),
    onfocus: show,
    onblur: () => shown?.span === span && close(),
    // In a label, a tap asks for the meaning and not for the keyboard.
    onclick: (event) => {
      event.preventDefault();
      show();
    },
  });
}
