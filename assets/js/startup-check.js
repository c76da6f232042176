// Says why the page cannot load. The server writes this script into the page, so it runs even where no other
// file arrives. Its syntax is old, so that it runs in a browser that cannot read the modules.
(function () {
  var prefix = document.documentElement.getAttribute("data-prefix");
  var path = location.pathname;

  function explain(reason) {
    if (document.getElementById("load-failure")) return;
    var note = document.createElement("p");
    note.id = "load-failure";
    note.setAttribute("role", "alert");
    note.textContent = reason;
    document.body.insertBefore(note, document.body.firstChild);
  }

  function explainPrefix() {
    var folder = path.slice(0, path.lastIndexOf("/") + 1);
    explain(
      "NOMA Lab is set up for addresses under " +
        prefix +
        ", but this page is under " +
        folder +
        ". " +
        "To serve it here, start it with NOMA_LAB_PREFIX=" +
        folder,
    );
  }

  function onLoadError(event) {
    if (event.target.tagName !== "SCRIPT" || document.querySelector("main")) return;
    if (path.lastIndexOf("/") >= prefix.length) explainPrefix();
    else explain("A file of NOMA Lab did not arrive. Check the connection, and reload the page.");
  }

  var depth = prefix.split("/").length - 1;
  var steps = path.split("/");
  var givenPrefix = steps.slice(0, depth).join("/") + "/";

  if (!(window.CSS && CSS.supports("selector(:has(a))") && [].toSpliced)) {
    explain(
      "This browser is too old for NOMA Lab, which needs Safari 16, Firefox 121, or Chrome or Edge 110, or later.",
    );
  } else if (window.origin === "null") {
    explain(
      "NOMA Lab cannot run in this frame. Add allow-same-origin to its sandbox attribute, or open the frame's address in a tab of its own.",
    );
  } else if (path.indexOf(prefix) === 0) {
    addEventListener("error", onLoadError, true);
  } else if (unescape(givenPrefix) === unescape(prefix)) {
    // The prefix is right, but it lacks its last slash or is spelt another way, as with %40 for @.
    location.replace(prefix + steps.slice(depth).join("/") + location.search);
  } else {
    explainPrefix();
  }
})();
