// Exports every snapshot as a slide, in a PowerPoint deck or in one HTML file.
import { ROOT } from "../api.js";
import { $, download } from "../dom.js";
import { toPng } from "../export/picture.js";
import { withProgress } from "../export/progress.js";
import { notify } from "../notices.js";
import { allSnapshots } from "../snapshots.js";
import { deckHtml, slideHtml } from "./html.js";
import { layOut } from "./layout.js";
import { linkTo, withSnapshot } from "./stage.js";

const PIXELS = 3; // for each of the slide's own: 3840 across, as on a 4K projector

/** A slide as the server takes it, with its pictures as PNG. */
async function slideJson({ shapes, notes }) {
  const sent = [];
  for (const { picture, ...shape } of shapes)
    sent.push(
      picture ? { ...shape, png: await toPng(picture, (PIXELS * shape.box[2]) / picture.width) } : shape,
    );
  return new Blob([JSON.stringify({ shapes: sent, notes })]);
}

/** The slides in runs that each keep within the server's limit. */
function inParts(slides) {
  const limit = $("#deck").dataset.megabytes * 2 ** 20 - 1024;
  const parts = [[]];
  for (const slide of slides) {
    if (parts.at(-1).length && parts.at(-1).reduce((sum, { size }) => sum + size, slide.size) > limit)
      parts.push([]);
    parts.at(-1).push(slide);
  }
  return parts;
}

async function pptx(slides, signal) {
  const body = new Blob(
    ['{"slides":[', ...slides.flatMap((slide, index) => (index ? [",", slide] : [slide])), "]}"],
    { type: "application/json" },
  );
  const response = await fetch(new URL("api/export/deck", ROOT), { method: "POST", body, signal }).catch(
    () => null,
  );
  if (response?.ok) return response.blob();
  const answer = await response?.json().catch(() => null);
  throw new Error(
    answer?.error ??
      (response?.status === 413
        ? "The deck is larger than the server accepts."
        : "The server is not answering."),
  );
}

/** `name` is "slides.pptx" or "slides.html". */
export function saveSlides(name) {
  const snapshots = allSnapshots();
  if (!snapshots.length) throw new Error("There are no snapshots yet: add this view first.");
  const asHtml = name.endsWith(".html");
  return withProgress(
    "slides",
    async (progress) => {
      const { step, signal, unlessCancelled } = progress;
      const slides = [];
      for (const [index, snapshot] of snapshots.entries()) {
        step(`Slide ${index + 1} of ${snapshots.length}: ${snapshot.name}`, index / (snapshots.length + 0.5));
        const make = async (content) =>
          (asHtml ? slideHtml : slideJson)(await layOut(snapshot, content, linkTo(snapshot), index + 1));
        try {
          slides.push(await withSnapshot(snapshot, make, progress));
        } catch (error) {
          throw new Error(`Snapshot ${index + 1}, “${snapshot.name}”: ${error.message}`, { cause: error });
        }
      }
      step("Writing the file…", snapshots.length / (snapshots.length + 0.5));
      const files = [];
      if (asHtml) files.push(new Blob([await unlessCancelled(deckHtml(slides))], { type: "text/html" }));
      else for (const part of inParts(slides)) files.push(await pptx(part, signal));
      files.forEach((file, index) =>
        download(
          `noma-lab-${files.length > 1 ? name.replace(".", `-${index + 1}.`) : name}`,
          file,
          file.type,
        ),
      );
      notify(
        "slides",
        `Saved ${slides.length} ${slides.length > 1 ? "slides" : "slide"}${files.length > 1 ? ` in ${files.length} files` : ""}.`,
      );
    },
    { atOnce: true },
  );
}
