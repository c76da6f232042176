// Dragging something on a map by mouse, touch or arrow keys. It moves at once, without the server.
import { ARROWS, assign, clamp, trackPointer } from "../dom.js";
import { schema } from "../schema.js";
import { store } from "../store.js";

const KEY_STEP_PX = 6;

/**
 * Make dragging `handle` change the store's `keys`. `toMetres(right, down)` turns a move in pixels into a change
 * of each key. `onGrab` is called when the handle is pressed or focused. `unset()` gives the values to start from
 * for keys that are null.
 */
export function draggable(handle, label, keys, toMetres, { onGrab = () => {}, unset } = {}) {
  const currentValues = () => keys.map((key, i) => store.values[key] ?? unset()[i]);
  const moveFrom = (start, right, down) => {
    const changes = toMetres(right, down).map((metres, i) => {
      const { low, high } = schema.fields[keys[i]];
      return [keys[i], metres ? clamp(Number((start[i] + metres).toFixed(2)), low, high) : start[i]];
    });
    store.drag(Object.fromEntries(changes));
  };
  handle.classList.add("draggable");
  assign(handle, {
    tabindex: 0,
    role: "button",
    "aria-label": `${label}: drag, or use the arrow keys`,
    onpointerdown(down) {
      if (down.button) return;
      down.preventDefault();
      onGrab();
      handle.focus({ preventScroll: true, focusVisible: false });
      const start = currentValues();
      trackPointer(
        handle,
        down,
        (event) => moveFrom(start, event.clientX - down.clientX, event.clientY - down.clientY),
        store.release,
      );
    },
    onkeydown(event) {
      if (!ARROWS[event.key]) return;
      event.preventDefault();
      const [right, up] = ARROWS[event.key];
      const step = event.shiftKey ? 5 * KEY_STEP_PX : KEY_STEP_PX;
      moveFrom(currentValues(), step * right, -step * up);
    },
    onkeyup: store.release,
    onblur: store.release,
  });
  handle.addEventListener("focus", onGrab);
}
