// The one-file report: no scripts and no outside files, so it opens offline and prints as it looks.
import { toImage } from "./chart/export.js";
import { $, $$, download, fromTree, h } from "./dom.js";
import { Scene } from "./map/scene.js";
import { currentCaption } from "./snapshots.js";

const stylesheet = async (name) => (await fetch(new URL(`../css/${name}.css`, import.meta.url))).text();

export async function saveReport(parts) {
  // Drawn out of sight and in the light theme, whatever the page shows.
  const stage = h("div", { class: "map", "data-theme": "light", style: "position:fixed;left:-9999px;width:760px;height:340px" });
  document.body.append(stage);
  const life = new AbortController();
  try {
    const scene = new Scene(stage, life.signal);
    scene.positions = parts.facts.nodes;
    scene.describe(parts.facts.links);
    scene.fit();
    $$("[tabindex]", stage).forEach((element) => element.removeAttribute("tabindex"));

    const charts = [];
    for (const { title, figure, says } of parts.charts) {
      charts.push(h("section", {}, h("h2", {}, title), h("img", { src: await toImage(figure, stage, "svg"), alt: says }), h("p", {}, says)));
    }
    const styles = await Promise.all(["theme", "map", "report"].map(stylesheet));
    const links = h("ul", {}, Object.values(parts.facts.links).map((link) => h("li", {}, link.text)));
    const page = h("html", { lang: "en" },
      h("head", {}, h("meta", { charset: "utf-8" }), h("title", {}, "NOMA Lab report"), h("style", {}, styles)),
      h("body", {},
        h("h1", {}, "NOMA Lab report"), currentCaption() && h("p", { class: "caption" }, currentCaption()),
        fromTree(parts.numbers),
        h("section", {}, h("h2", {}, "The radio system"), h("div", { class: "map" }, $("svg", stage)), links, h("p", {}, parts.facts.note)),
        charts, fromTree(parts.details)));
    download("noma-lab-report.html", `<!DOCTYPE html>\n${page.outerHTML}`, "text/html");
  } finally {
    life.abort();
    stage.remove();
  }
}
