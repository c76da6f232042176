// Runs before the first paint, so that a dark page never flashes white.
{
  let saved = null;
  try {
    saved = localStorage.getItem("noma-lab-theme");
  } catch {
    // Storage is blocked: follow the system.
  }
  document.documentElement.dataset.theme =
    saved ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");
}
