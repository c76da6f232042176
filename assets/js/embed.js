// The snippet that shows a page, or one part of it, in a frame on another site.
import { isLoopback } from "./api.js";
import { $, h } from "./dom.js";
import { holderOf, offerParts, titleOf } from "./parts.js";
import { toQuery } from "./schema.js";
import { store } from "./store.js";

const dialog = $("#embed");
const choice = $("select", dialog);
const snippet = $("textarea", dialog);

function write() {
  const holder = holderOf(choice.value);
  const src = new URL(
    `?${toQuery({ ...store.values, present: false, embed: true, focus: choice.value })}`,
    location.href,
  ).href;
  const title = holder ? `${titleOf(holder)} · NOMA Lab` : document.title;
  const [width, height] = holder ? [800, 560] : [1280, 720];
  snippet.value = h("iframe", {
    src,
    title,
    width,
    height,
    loading: "lazy",
    style: "max-width: 100%; border: 0",
  }).outerHTML;
  snippet.dataset.address = src;
}

export function showEmbedding() {
  const origins = dialog.dataset.origins.replaceAll(" ", ", ");
  const sites = $("#embed-sites");
  sites.className = origins ? "sentence" : "warning";
  sites.textContent = origins
    ? `This server may be framed by ${origins}. Its operator can add a site to NOMA_LAB_FRAME_ORIGINS.`
    : "Other sites cannot frame this server yet. Its operator must list yours, as in NOMA_LAB_FRAME_ORIGINS=https://moodle.example.edu.";
  if (isLoopback(location)) sites.append(" This address works only on this computer.");
  if (store.track) sites.append(" The imported track does not travel with it.");
  offerParts(choice);
  write();
  dialog.showModal();
}

choice.addEventListener("change", write);
snippet.addEventListener("focus", () => snippet.select());
