// Opens a snapshot in a hidden frame: a second copy of the app, so the user's page, history and undo are untouched.
import { post, ROOT } from "../api.js";
import { $, h } from "../dom.js";
import { toQuery } from "../schema.js";
import { lastGood, store } from "../store.js";

const CHECK_MS = 5000;
const LOADING_CHECKS = 12;

export const linkTo = ({ page, query }) => new URL(`./${page}?${query.replace(/^\?/, "")}`, ROOT);

/** Rejects once the server has gone, or the page in `frame` has not come. The page's own views would retry for ever. */
function watchForFailure(frame, signal) {
  return new Promise((_, reject) => {
    let checks = 0;
    let misses = 0;
    const timer = setInterval(async () => {
      const alive = await fetch(new URL("healthz", ROOT)).then(
        (response) => response.ok,
        () => false,
      );
      misses = alive ? 0 : misses + 1;
      if (misses > 1) reject(new Error("The server is not answering."));
      else if (++checks > LOADING_CHECKS && !frame.contentDocument?.querySelector("main"))
        reject(new Error("Its page did not load."));
    }, CHECK_MS);
    signal.addEventListener("abort", () => clearInterval(timer));
  });
}

/** The frame shares this tab's session storage. Returns a function that takes back what it has written there. */
function guardSession() {
  let before;
  try {
    before = { ...sessionStorage };
  } catch {
    return () => {}; // storage is blocked, for the frame too
  }
  return () => {
    for (const key of Object.keys(sessionStorage)) if (!(key in before)) sessionStorage.removeItem(key);
    lastGood.write(toQuery(store.values));
  };
}

/** Call `use(content)` while `snapshot` is open, with what capture.js reads from it. */
export async function withSnapshot(snapshot, use, { signal, unlessCancelled }) {
  const src = linkTo(snapshot);
  const { problems } = await post("link", { query: src.search }, { signal });
  if (problems.length) throw new Error(problems[0]);
  for (const key of ["present", "embed"]) src.searchParams.delete(key);
  // The frame is transparent but on screen, since browsers stop painting one that is off screen.
  const frame = h("iframe", {
    src,
    class: "stage-frame",
    title: "The slide being made",
    tabindex: -1,
    "aria-hidden": "true",
    inert: true,
  });
  const captured = new Promise((resolve) =>
    frame.addEventListener("captured", ({ detail }) => resolve(detail)),
  );
  frame.addEventListener("load", () => {
    const page = frame.contentDocument;
    page?.head.append(
      Object.assign(page.createElement("script"), {
        type: "module",
        src: new URL("capture.js", import.meta.url),
      }),
    );
  });
  const watch = new AbortController();
  const restoreSession = guardSession();
  $("body").append(frame);
  try {
    return await unlessCancelled(Promise.race([captured.then(use), watchForFailure(frame, watch.signal)]));
  } finally {
    watch.abort();
    frame.remove();
    restoreSession();
  }
}
