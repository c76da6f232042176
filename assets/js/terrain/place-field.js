// A ground node's place, typed as coordinates or as a distance and bearing. The server reads and writes the text.
import { post } from "../api.js";
import { h, setText } from "../dom.js";
import { schema, toQuery } from "../schema.js";
import { store } from "../store.js";
import { movedTo } from "./supply.js";

export function placeField(element, { node, label, example, help }) {
  const id = `${element.id}-input`;
  const problem = h("p", { class: "problem", id: `${id}-problem`, role: "alert" });
  const input = h("input", {
    id,
    type: "text",
    autocomplete: "off",
    placeholder: example,
    "data-place": node,
    "aria-describedby": `${id}-help ${id}-problem`,
  });
  const complain = (text) => {
    setText(problem, text);
    input.setAttribute("aria-invalid", Boolean(text));
  };
  let shown = "";
  /** While the user is typing, an answer about an earlier move must not replace their text. */
  let isTyping = false;
  input.addEventListener("input", () => (isTyping = true));
  input.addEventListener("blur", () => (isTyping = false));
  input.addEventListener("change", async () => {
    isTyping = false;
    const text = input.value.trim();
    complain("");
    if (!text) {
      input.value = shown;
      return;
    }
    try {
      const { values } = await post("place", {
        node,
        text,
        query: toQuery(store.values, schema.scenarioKeys),
      });
      store.set(values["site.map"] ? movedTo(values) : values);
    } catch (error) {
      complain(error.message);
    }
  });
  element.classList.add("compact");
  element.title = help;
  element.append(
    h("label", { for: id }, label),
    input,
    h("p", { class: "help", id: `${id}-help` }, help),
    problem,
  );
  return {
    data({ text }) {
      if (text === shown) return;
      shown = text;
      if (isTyping) return;
      input.value = text;
      complain("");
    },
  };
}
