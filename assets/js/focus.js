// The part named by the `focus` key: scrolled on screen, or filling the screen when presenting or embedded.
import { $, $$, h } from "./dom.js";
import { holderOf, isShown, shareOnScreen } from "./parts.js";
import { toQuery } from "./schema.js";
import { store } from "./store.js";

const root = document.documentElement;
const FOLLOW_MS = 5000;
// Read once, so that a frame never flashes the top bar and stays bare on the pages that it links to.
export const embedded = new URLSearchParams(location.search).get("embed") === "1";
let applied = {};
let following = new AbortController();

/** Scroll to `holder`, and stay with it while results arrive above it, until the user takes over. */
function scrollAndFollow(holder) {
  following = new AbortController();
  const { signal } = following;
  const bars = () => $$(".bar-top, #caption").filter((bar) => getComputedStyle(bar).position === "sticky");
  const stop = following.abort.bind(following);
  const stopIfLeft = () => {
    if (shareOnScreen(holder) < 0.5) stop();
  };
  const sizes = new ResizeObserver(() => {
    if (shareOnScreen(holder) < 0.99)
      scrollBy(
        0,
        holder.getBoundingClientRect().top - bars().reduce((sum, bar) => sum + bar.offsetHeight, 10),
      );
    addEventListener("scroll", stopIfLeft, { signal });
  });
  sizes.observe(document.body);
  signal.addEventListener("abort", () => sizes.disconnect());
  for (const type of ["wheel", "pointerdown", "keydown"])
    addEventListener(type, stop, { signal, passive: true, capture: true });
  setTimeout(stop, FOLLOW_MS);
}

function apply() {
  const { focus, present } = store.values;
  const named = holderOf(focus);
  const holder = named?.closest("[hidden]") ? null : named;
  // It names nothing here, as after a move to another page or lesson.
  if (focus && !holder && $("main")) return store.load({ focus: "" }, { undoable: false });
  // A page with no panel has its controls among its cards, so asking for them brings the page back.
  const fill =
    Boolean(holder) && (present || embedded) && !(root.classList.contains("panel-open") && !$(".panel"));
  if (applied.holder === holder && applied.fill === fill) return;
  applied = { holder, fill };
  following.abort();
  for (const element of $$("[data-focus]")) delete element.dataset.focus;
  root.classList.toggle("filled", fill);
  if (fill) {
    // A page's verdict is the point of its pictures, so it stays above whichever is shown.
    const verdict = $$("main [id$='-verdict']")
      .map((element) => element.closest(".card") ?? element)
      .filter((card) => card !== holder);
    for (const kept of [...verdict, holder]) {
      for (let outer = kept.parentElement; outer !== document.body; outer = outer.parentElement)
        outer.dataset.focus = kept === holder ? "above" : "around";
      kept.dataset.focus = kept === holder ? "on" : "beside";
    }
  } else if (holder && isShown(holder)) scrollAndFollow(holder);
}

/** Scroll to the part even if it is the one that was named before. */
export function refocus() {
  applied = {};
}

/** Presenter mode fills the screen with the named part only if the user has not scrolled away from it. */
export function togglePresenting() {
  const { present, focus } = store.values;
  const holder = holderOf(focus);
  const keepsFocus = present || (holder && shareOnScreen(holder) > 0.5);
  store.load({ present: !present, focus: keepsFocus ? focus : "" }, { undoable: false });
}

export function toggleControls(button) {
  button.setAttribute("aria-expanded", root.classList.toggle("panel-open"));
  apply();
}

export function startFocus() {
  // Just before the next paint, when the page has shown and hidden its cards.
  store.watch(() => {
    if (!store.dragging) requestAnimationFrame(apply);
  });
  if (!embedded) return;
  root.classList.add("embedded");
  const link = document.body.appendChild(
    h("a", { id: "embed-link", target: "_blank", rel: "noopener" }, "Open in NOMA Lab ↗"),
  );
  store.watch((values) => {
    if (!store.dragging) link.href = `?${toQuery({ ...values, embed: false, present: false })}`;
  });
}
