// A view's progress bar with its cancel button, or the reason it has no answer.
import { assign, button, h, setText } from "./dom.js";
import { runners } from "./views.js";

export function status(element, { view }) {
  const bar = h("progress", { max: 1, "aria-label": "Progress" });
  const text = h("span", { role: "status" });
  const action = button("", () => {
    const runner = runners.get(view);
    if (runner.isRunning) runner.stop("Cancelled.");
    else runner.run();
  });
  element.append(bar, text, action);
  assign(element, { "data-status": view, hidden: true });
  return {
    /** `progress` is a share, or null while it is unknown. */
    show({ progress, paused, error, needsTerrain }) {
      const busy = progress !== undefined;
      element.hidden = !(busy || paused || error);
      element.classList.toggle("warning", Boolean(error));
      element.classList.toggle("needs-terrain", Boolean(needsTerrain));
      assign(bar, { hidden: !busy, value: progress });
      const howFar = progress ? `${Math.round(100 * progress)} %` : "Computing…";
      setText(text, error ?? paused ?? (busy ? howFar : ""));
      setText(action, busy ? "Cancel" : "Run again");
      action.hidden = Boolean(error);
    },
  };
}
