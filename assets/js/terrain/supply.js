// The terrain that this browser can give the server. It keeps the files that were dropped last, and the packed
// window that the server has read for each of the latest sites.
import { post, Refusal } from "../api.js";
import { storage } from "../dom.js";
import { schema } from "../schema.js";
import { store } from "../store.js";
import { forget, keep, readKept } from "./storage.js";

const KEPT_SITES = 8;
const UPLOAD_TIMEOUT_MS = 600_000;
const savedDigests = storage("localStorage", "noma-lab-terrain");

/** Each site's digest by its coordinates, the oldest first. */
const digests = new Map();
function loadDigests() {
  try {
    for (const [site, digest] of JSON.parse(savedDigests.read() ?? "[]")) digests.set(site, digest);
  } catch {
    // A damaged list only means that the files are read again.
  }
}
loadDigests();

export const siteKey = (values) => `${values["site.latitude"]},${values["site.longitude"]}`;
export const namesRealPlace = (values) => values["site.map"] === "earth" && siteKey(values) !== "0,0";
export const terrainDigest = () => digests.get(siteKey(store.values));

/** The `changes` that set a site. If it is a new one, the old one's hills and held drone are let go too. */
export function movedTo(changes) {
  if (namesRealPlace(store.values) && siteKey(changes) === siteKey(store.values)) return changes;
  const ofOldSite = Object.entries(schema.defaults).filter(([key]) => /^(terrain|plan)\./.test(key));
  return { ...Object.fromEntries(ofOldSite), ...changes };
}

async function remember(site, digest, packed) {
  loadDigests(); // another tab may have added some
  const dropped = digests.has(site) ? [digests.get(site)] : [];
  digests.delete(site);
  digests.set(site, digest);
  for (const old of [...digests.keys()].slice(0, -KEPT_SITES)) {
    dropped.push(digests.get(old));
    digests.delete(old);
  }
  await Promise.all(dropped.map(forget));
  return (await keep(digest, packed)) && savedDigests.write(JSON.stringify([...digests]));
}

/**
 * Have the server read `files` around the place in `values`, or around their middle if that names none.
 * `choices` are optional arguments of read_terrain. Returns the site's keys, the reader's notes on what it
 * assumed, and whether a reload keeps the site.
 */
async function readFiles({ files, choices }, values) {
  const form = new FormData();
  for (const file of files) form.append("files", file);
  for (const [name, value] of Object.entries(choices)) if (value) form.append(name, value);
  if (values && namesRealPlace(values)) {
    form.append("latitude", values["site.latitude"]);
    form.append("longitude", values["site.longitude"]);
  }
  const { digest, site, notes, packed } = await post("terrain/files", form, { timeoutMs: UPLOAD_TIMEOUT_MS });
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  return { site, notes, survivesReload: await remember(siteKey(site), digest, bytes) };
}

/** Files that were refused are held apart, so that a wrong drop does not replace the ones that were read. */
let refusedFiles;
export const keptFiles = () => readKept("files");
export const heldFiles = () => refusedFiles;

/** As `readFiles`, for files that the user has just offered. Another place or choice may cure a refusal. */
export async function offerFiles(upload, values) {
  refusedFiles = upload;
  const read = await readFiles(upload, values);
  if (refusedFiles === upload) refusedFiles = undefined;
  await keep("files", upload);
  return read;
}

/** Read the site from the files that were refused last, or else from the kept ones. Says if there were any. */
async function readFilesAtHand(values) {
  const kept = await keptFiles();
  if (refusedFiles) {
    try {
      await offerFiles(refusedFiles, values);
      return true;
    } catch (error) {
      if (!kept || !(error instanceof Refusal)) throw error;
    }
  }
  if (kept) await readFiles(kept, values);
  return Boolean(kept);
}

/** Why the files at hand do not serve a site. Until they change, they are not uploaded for it again. */
let lastRefusal;

async function supply(values) {
  const site = siteKey(values);
  const attempt = { site, refusedFiles, version: store.terrainVersion };
  if (Object.keys(attempt).every((key) => attempt[key] === lastRefusal?.[key]))
    return { sent: false, error: lastRefusal.error };
  const packed = digests.has(site) && (await readKept(digests.get(site)));
  try {
    if (packed) await post("terrain/packed", new Blob([packed]), { timeoutMs: UPLOAD_TIMEOUT_MS });
    // With the lost digest out of the way, the server can fall back on its operator's tiles.
    else if (!(await readFilesAtHand(values))) return { sent: digests.delete(site) };
    return { sent: true };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    lastRefusal = { ...attempt, error: error.message };
    return { sent: digests.delete(site), error: error.message };
  }
}

const underWay = new Map();

/** Send the server the present site's terrain. Returns `{ sent, error }`. Views that ask together share it. */
export function supplyTerrain() {
  const site = siteKey(store.values);
  if (!underWay.has(site))
    underWay.set(
      site,
      supply(store.values).finally(() => underWay.delete(site)),
    );
  return underWay.get(site);
}
