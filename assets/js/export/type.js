// Measuring and wrapping the type of exports. Arial, or a twin of the same widths, is on every machine.
export const FAMILY = "Arial, Helvetica, sans-serif";
export const LEADING = 1.2;

const ruler = document.createElement("canvas").getContext("2d");

export function widthOf(text, size, bold = false) {
  ruler.font = `${bold ? "bold " : ""}100px ${FAMILY}`;
  return (ruler.measureText(text).width * size) / 100;
}

/** The lines that `text` takes in `width`. A word that is wider than that is broken. */
export function wrap(text, width, size, bold = false) {
  const fits = (line) => widthOf(line, size, bold) <= width;
  const lines = [""];
  for (const word of text.split(/[ \n]+/)) {
    const joined = `${lines.at(-1)} ${word}`.trimStart();
    if (fits(joined)) {
      lines[lines.length - 1] = joined;
      continue;
    }
    if (lines.at(-1)) lines.push("");
    for (const letter of word) {
      if (fits(lines.at(-1) + letter)) lines[lines.length - 1] += letter;
      else lines.push(letter);
    }
  }
  return lines;
}
