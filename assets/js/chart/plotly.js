// Plotly is most of what a first visit downloads and runs, so the numbers do not wait for it.
let loading = null;

/** Plotly, once it has loaded. A failed download is tried again. */
export function plotly() {
  loading ??= new Promise((resolve) => {
    if (window.Plotly) return resolve(window.Plotly);
    (function attempt() {
      const script = Object.assign(document.createElement("script"), {
        src: new URL("../../plotly.min.js", import.meta.url),
      });
      script.onload = () => resolve(window.Plotly);
      script.onerror = () => {
        script.remove();
        setTimeout(attempt, 1500);
      };
      document.head.append(script);
    })();
  });
  return loading;
}
