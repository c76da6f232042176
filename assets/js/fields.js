// The control for one key, built from its declaration.
import { post } from "./api.js";
import { choose } from "./clearing.js";
import { h, setText } from "./dom.js";
import { inRange, outOfOrder, same, schema, toQuery } from "./schema.js";
import { store } from "./store.js";

let count = 0;

/** A number as its box shows it. */
function asTyped(key, value) {
  if (value == null) return "";
  if (key.endsWith("xi_db") && value <= schema.perfectDb) return "perfect";
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
}

/** How a numeric key is read and written. A shorthand stands for two keys, and the residual is shown in dB. */
function numberAccess(key, config) {
  const targets = schema.fields[key].targets ?? [key];
  const inDb = key === "sic.xi_db";
  const scale = schema.fields[key].percent ? 100 : 1;
  const linear = (decibels) =>
    decibels <= schema.perfectDb ? 0 : Number((10 ** (decibels / 10)).toPrecision(6));
  const stored = (value) => {
    if (inDb) return linear(value);
    return scale === 1 ? value : Number((value / scale).toPrecision(14));
  };
  const read = (values) => {
    if (inDb) return Number((10 * Math.log10(values[targets[0]])).toFixed(3));
    const value = values[targets[0]] ?? config.default;
    return value == null ? value : value * scale;
  };
  return {
    perfectable: inDb,
    read,
    changes: (value) => Object.fromEntries(targets.map((target) => [target, stored(value)])),
    uneven: (values) => targets.some((target) => values[target] !== values[targets[0]]),
  };
}

function numberField(key, field, config, id, help) {
  const access = numberAccess(key, config);
  const problem = h("p", { class: "problem", id: `${id}-problem`, role: "alert" });
  const optional = schema.defaults[key] === null;
  const input = h("input", {
    id,
    type: "text",
    autocapitalize: "off",
    autocomplete: "off",
    placeholder: optional ? "auto" : null,
    "data-key": key,
    "aria-describedby": `${id}-help ${id}-problem`,
  });
  let refusedIn = null;
  const showProblem = (text) => {
    refusedIn = text && store.values;
    setText(problem, text ?? "");
    input.setAttribute("aria-invalid", Boolean(text));
  };

  // A plain number in range is taken at once. The server reads units and commas, and words each refusal.
  function read(typed) {
    const plain = /^[-+]?\d*\.?\d+$/.test(typed) ? Number(typed) : NaN;
    if (inRange(key, plain)) return plain;
    const text = field.percent && /\d$/.test(typed) ? `${typed} %` : typed;
    return post(
      "value",
      { key, text, query: toQuery(store.values, ["compare.x", "compare.result"]) },
      { timeoutMs: 5000 },
    ).then(({ value }) => (field.percent ? 100 * value : value));
  }

  input.addEventListener("change", async () => {
    const typed = input.value.trim();
    if (!typed && optional) {
      showProblem(null);
      store.set({ [key]: null });
      return;
    }
    try {
      const reading = read(typed);
      const value = typeof reading === "number" ? reading : await reading;
      if (typed !== input.value.trim()) return;
      const why = outOfOrder(key, value, store.values);
      showProblem(why);
      if (why) return;
      last = NaN; // so that the box shows the value in its own unit, even if that is unchanged
      store.set(access.changes(value));
    } catch (error) {
      if (typed === input.value.trim()) showProblem(error.message);
    }
  });

  const [min, max, step] = config.slider ?? [];
  const slider =
    config.slider &&
    h("input", { type: "range", min, max, step, "aria-label": field.label, "data-slider": key });
  if (slider) {
    const slid = () =>
      access.perfectable && slider.valueAsNumber === min ? -Infinity : slider.valueAsNumber;
    let keyDown = false; // a held arrow key fires change at every step, yet is one gesture
    slider.addEventListener("input", () => store.drag(access.changes(slid())));
    slider.addEventListener("keydown", () => (keyDown = true));
    slider.addEventListener("change", () => {
      if (!keyDown) store.release();
    });
    const release = () => {
      keyDown = false;
      store.release();
    };
    for (const type of ["keyup", "pointerup", "blur"]) slider.addEventListener(type, release);
  }

  let last = NaN;
  const show = (values) => {
    setText(
      help,
      access.uneven(values) ? "Two different values are set under Advanced; this sets both." : field.help,
    );
    const value = access.read(values);
    // A refused entry stays in the box to be corrected, until anything else is done.
    if (value === last && (!refusedIn || refusedIn === values)) return;
    last = value;
    showProblem(null);
    input.value = asTyped(key, value);
    if (!slider) return;
    if (!store.pointerDown || slider !== document.activeElement) slider.value = Math.max(value, min);
    slider.setAttribute("aria-valuetext", `${input.value} ${field.unit}`);
  };
  const label = h(
    "label",
    { for: id },
    config.label ?? field.label,
    field.unit && h("span", { class: "unit" }, ` ${field.unit}`),
  );
  return { parts: [label, input, slider, help, problem], show };
}

function textField(key, field, _config, id, help) {
  const input = h("input", {
    id,
    type: "text",
    maxlength: 200,
    "data-key": key,
    onchange: () => store.set({ [key]: input.value }),
  });
  let last;
  const show = (values) => {
    if (values[key] !== last) input.value = values[key];
    last = values[key];
  };
  return { parts: [h("label", { for: id }, field.label), input, help], show };
}

/** A choice, or a group: a named set of values, which shows as Custom once any of them is changed. */
function selectField(key, field, config, id, help) {
  const options = Object.entries(config.choices ?? field.choices).map(([value, label]) =>
    h("option", { value }, label),
  );
  const custom = field.sets && h("option", { value: "", disabled: true }, "Custom");
  const onchange = () => (field.sets ? store.set(field.sets[select.value]) : choose(key, select.value));
  const select = h(
    "select",
    { id, "data-key": key, "aria-describedby": `${id}-help`, onchange },
    custom,
    options,
  );
  const matches = (values) => (name) =>
    Object.entries(field.sets[name]).every(([k, value]) => values[k] === value);
  const show = (values) => {
    const value = field.sets ? (Object.keys(field.sets).find(matches(values)) ?? "") : values[key];
    if (select.value !== value) select.value = value;
  };
  return { parts: [h("label", { for: id }, field.label), select, help], show };
}

/** Tabs for a choice, chips for several schemes, or a lone checkbox for a flag. */
function ticksField(key, field, config, id) {
  const choices = field.kind === "flag" ? { on: field.label } : (config.choices ?? field.choices);
  const type = field.kind === "choice" ? "radio" : "checkbox";
  const onchange = () => {
    const ticked = boxes.filter((box) => box.checked).map((box) => box.value);
    store.set({ [key]: { flag: ticked.length > 0, choice: ticked[0], multi: ticked }[field.kind] });
  };
  const boxes = Object.keys(choices).map((value) =>
    h("input", { type, value, name: id, "data-key": key, onchange }),
  );
  const swatch = (box) =>
    field.kind === "multi" && h("span", { class: "swatch", style: `background:var(--${box.value})` });
  const labels = boxes.map((box) => h("label", {}, box, swatch(box), choices[box.value]));
  const show = (values) =>
    boxes.forEach(
      (box) => (box.checked = values[key] === true || [values[key]].flat().some((v) => same(v, box.value))),
    );
  return {
    parts: [h("div", { class: `ticks ${field.kind}`, role: "group", "aria-label": field.label }, labels)],
    show,
  };
}

export function field(element, config, signal) {
  const declared = schema.fields[config.key];
  const id = config.id ?? `field-${count++}`;
  const help = h("p", { class: "help", id: `${id}-help` }, declared.help);
  const builders = { number: numberField, text: textField, choice: selectField, group: selectField };
  const build = (!config.tabs && builders[declared.kind]) || ticksField;
  const { parts, show } = build(config.key, declared, config, id, help);
  const kind = build === ticksField ? "ticks" : declared.kind;
  element.classList.add(config.slider ? "is-slider" : `is-${kind}`);
  if (config.compact) {
    element.classList.add("compact");
    element.title = declared.help;
  }
  element.append(...parts.filter(Boolean));
  // A folded field catches up when the drag ends, so a drag does not wait for some seventy of them.
  const fold = element.closest("details");
  store.watchThrottled((values) => {
    const folded = fold && !fold.open;
    if (!(store.dragging && folded)) show(values);
  }, signal);
}
