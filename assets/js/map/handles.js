// Dragging something on a map by mouse, touch or arrow keys. It moves at once, without the server.
import { ARROWS, assign, clamp, follow } from "../dom.js";
import { schema } from "../schema.js";
import { store } from "../store.js";

const KEY_STEP_PX = 6;

/**
 * `handle` changes `keys`. `toMetres(right, down)` turns a move in pixels into a change of each;
 * `grabbed` is told when the handle is taken, and `unset()` gives the value of keys that have none yet.
 */
export function draggable(handle, label, keys, toMetres, { grabbed = () => {}, unset } = {}) {
  const present = () => keys.map((key, i) => store.values[key] ?? unset()[i]);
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
      grabbed();
      handle.focus({ preventScroll: true, focusVisible: false });
      const start = present();
      follow(
        handle,
        down,
        (event) => moveFrom(start, event.clientX - down.clientX, event.clientY - down.clientY),
        store.release,
      );
    },
    onkeydown(event) {
      if (!ARROWS[event.key]) return;
      event.preventDefault();
      const [right, up] = ARROWS[event.key].map((sign) => sign * KEY_STEP_PX * (event.shiftKey ? 5 : 1));
      moveFrom(present(), right, -up);
    },
    onkeyup: store.release,
    onblur: store.release,
  });
  handle.addEventListener("focus", grabbed);
}
