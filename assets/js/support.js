// Tells a browser that is too old so. It is a plain old script, since such a browser cannot read the modules.
(function () {
  var able = window.CSS && CSS.supports("selector(:has(a))") && [].toSpliced;
  if (able) return;
  document.addEventListener("DOMContentLoaded", function () {
    var note = document.createElement("p");
    note.id = "old-browser";
    note.className = "warning";
    note.setAttribute("role", "alert");
    note.textContent =
      "This browser is too old for NOMA Lab, which needs Safari 16, Firefox 121, or Chrome or Edge 110, or later.";
    document.body.insertBefore(note, document.body.firstChild);
  });
})();
