// A view's progress bar with its cancel button, or the reason it has no answer.
import { assign, button, h, setText } from "./dom.js";
import { runners } from "./views.js";

export function status(element, { view }) {
  const bar = h("progress", { max: 1, "aria-label": "Progress" });
  const text = h("span", { role: "status" });
  const action = button("", () =>
    runners.get(view).job ? runners.get(view).stop("Cancelled.") : runners.get(view).run(),
  );
  element.append(bar, text, action);
  assign(element, { "data-status": view, hidden: true });
  return {
    /** `progress` is a share, or null while it is unknown. */
    show({ progress, paused, error }) {
      const busy = progress !== undefined;
      element.hidden = !(busy || paused || error);
      element.classList.toggle("warning", Boolean(error));
      assign(bar, { hidden: !busy, value: progress });
      setText(
        text,
        error ?? paused ?? (progress ? `${Math.round(100 * progress)} %` : busy ? "Computing…" : ""),
      );
      setText(action, busy ? "Cancel" : "Run again");
      action.hidden = Boolean(error);
    },
  };
}
