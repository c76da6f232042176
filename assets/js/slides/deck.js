// Exports every snapshot as a slide, in a PowerPoint deck or in one HTML file.
import { isLoopback, ROOT } from "../api.js";
import { $, download } from "../dom.js";
import { toPng } from "../export/picture.js";
import { withProgress } from "../export/progress.js";
import { notify } from "../notices.js";
import { allSnapshots } from "../snapshots.js";
import { deckHtml, slideHtml } from "./html.js";
import { assumptionsSlide, snapshotSlide } from "./layout.js";
import { linkTo, withSnapshot } from "./stage.js";

const LONGEST_LINK = 2080; // about the most that Office opens
const PIXELS = 3; // for each of the slide's own: 3840 across, as on a 4K projector

/** A slide as the server takes it, with its pictures as PNG. */
async function slideJson({ shapes, notes }) {
  const sent = [];
  for (const { picture, ...shape } of shapes) {
    if (picture) shape.png = await toPng(picture, (PIXELS * shape.box.width) / picture.width);
    sent.push(shape);
  }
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
  const separated = slides.flatMap((slide) => [",", slide]).slice(1);
  const body = new Blob(['{"slides":[', ...separated, "]}"], { type: "application/json" });
  const response = await fetch(new URL("api/export/deck", ROOT), { method: "POST", body, signal }).catch(
    () => null,
  );
  if (response?.ok) return response.blob();
  const answer = await response?.json().catch(() => null);
  if (answer?.error) throw new Error(answer.error);
  if (response?.status === 413) throw new Error("The deck is larger than the server accepts.");
  throw new Error("The server is not answering.");
}

/** Why a slide cannot carry `link`, or null if it can. */
export function linkProblem(link) {
  if (isLoopback(link)) return "this address works only on this computer";
  if (link.href.length > LONGEST_LINK) return "Office cannot open such a long address";
  return null;
}

/** A slide for each snapshot and one of their assumptions, each turned into what `encode` returns. */
async function makeSlides(snapshots, encode, progress) {
  const slides = [];
  const assumptions = [];
  let numbersBefore = null;
  for (const [index, snapshot] of snapshots.entries()) {
    const number = index + 1;
    progress.step(
      `Slide ${number} of ${snapshots.length}: ${snapshot.name}`,
      index / (snapshots.length + 0.5),
    );
    const link = linkProblem(linkTo(snapshot)) ? null : linkTo(snapshot);
    const make = async (content) => {
      if (snapshot.numbers) {
        // A step of the tour names its own numbers.
        content.numbers = Object.entries(snapshot.numbers).map(([label, value]) => ({ label, value }));
        content.numbersTitle = "In numbers";
      }
      const slide = await snapshotSlide(snapshot, content, { link, number, numbersBefore });
      numbersBefore = content.table ? null : content.numbers;
      assumptions.push({ ...content.assumptions }); // a copy, so that the frame can be freed
      return encode(slide);
    };
    try {
      slides.push(await withSnapshot(snapshot, make, progress));
    } catch (error) {
      throw new Error(`Snapshot ${number}, “${snapshot.name}”: ${error.message}`, { cause: error });
    }
  }
  return [...slides, await encode(assumptionsSlide(assumptions))];
}

/** `name` is "slides.pptx" or "slides.html". */
export function saveSlides(name, snapshots = allSnapshots()) {
  if (!snapshots.length) throw new Error("There are no snapshots yet: add one first.");
  const asHtml = name.endsWith(".html");
  const save = async (progress) => {
    const { step, signal, unlessCancelled } = progress;
    const slides = await makeSlides(snapshots, asHtml ? slideHtml : slideJson, progress);
    step("Writing the file…", snapshots.length / (snapshots.length + 0.5));
    const files = [];
    if (asHtml) files.push(new Blob([await unlessCancelled(deckHtml(slides))], { type: "text/html" }));
    else for (const part of inParts(slides)) files.push(await pptx(part, signal));
    const inSeveral = files.length > 1;
    for (const [index, file] of files.entries()) {
      const fileName = inSeveral ? name.replace(".", `-${index + 1}.`) : name;
      download(`noma-lab-${fileName}`, file, file.type);
    }
    const saved = inSeveral
      ? `Saved ${slides.length} slides in ${files.length} files.`
      : `Saved ${slides.length} slides.`;
    const problem = snapshots.map(linkTo).map(linkProblem).find(Boolean);
    notify("slides", problem ? `${saved} Links were left out: ${problem}.` : saved);
  };
  return withProgress("slides", save, { atOnce: true });
}
