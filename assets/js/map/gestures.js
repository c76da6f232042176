// Moving a map's camera by pointer, wheel and keys.
import { ARROWS, clamp, trackPointer } from "../dom.js";

const ZOOM_KEYS = { "+": 1.3, "=": 1.3, "-": 1 / 1.3 };
const KEY_STEP_PX = 30;

/** Let the user move `camera` from `surface`. `onMove` is called after each move, and `onFit` for the 0 key. */
export function enableGestures(surface, camera, { onMove, onFit }) {
  /** The latest event of each pointer that is down. */
  const pointers = new Map();

  /** The distance between two fingers, or 0 for any other number of them. */
  function pinchWidth() {
    if (pointers.size !== 2) return 0;
    const [a, b] = pointers.values();
    return Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
  }

  function onPointerMove(event) {
    const last = pointers.get(event.pointerId);
    const widthBefore = pinchWidth();
    pointers.set(event.pointerId, event);
    if (widthBefore) camera.zoom(pinchWidth() / widthBefore);
    else camera.drag(event.clientX - last.clientX, event.clientY - last.clientY);
    onMove();
  }

  function onWheel(event) {
    // On a page that scrolls, the wheel zooms only once the map has the focus.
    const pageScrolls = document.documentElement.scrollHeight > innerHeight + 1;
    if (pageScrolls && !event.ctrlKey && !surface.matches(":focus-within")) return;
    event.preventDefault();
    const { left, top } = surface.getBoundingClientRect();
    camera.zoom(Math.exp(-clamp(event.deltaY, -100, 100) / 400), [event.clientX - left, event.clientY - top]);
    onMove();
  }

  function onKey(event) {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey) return;
    if (event.key in ARROWS) {
      const [right, up] = ARROWS[event.key];
      camera.drag(-KEY_STEP_PX * right, KEY_STEP_PX * up);
      onMove();
    } else if (event.key in ZOOM_KEYS) {
      camera.zoom(ZOOM_KEYS[event.key]);
      onMove();
    } else if (event.key === "0") onFit();
    else return;
    event.preventDefault();
  }

  surface.addEventListener("pointerdown", (down) => {
    if (down.button || down.defaultPrevented) return;
    pointers.set(down.pointerId, down);
    trackPointer(surface, down, onPointerMove, () => pointers.delete(down.pointerId));
  });
  surface.addEventListener("wheel", onWheel, { passive: false });
  surface.addEventListener("keydown", onKey);
}
