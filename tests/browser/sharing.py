"""Steps that the tests of snapshots, slides and embedding share."""

import json

CAPTION = '=1+1, "<img src=x onerror=alert(1)>"'


def from_file_menu(lab, label):
    lab("header summary").click()
    lab.click(label)


def add_snapshot(lab, name, caption=""):
    lab.click("Snapshots")
    lab("#snapshot-form [name=title]").fill(name)
    lab("#snapshot-form [name=caption]").fill(caption)
    lab.click("Add this view")
    lab.page.keyboard.press("Escape")


def keep_snapshots(lab, rows):
    """Put (name, caption, page, query) rows into the browser's storage, in the form of format version 1."""
    snapshots = [dict(zip(("name", "caption", "page", "query"), row, strict=True)) for row in rows]
    lab.page.evaluate(
        """(text) => {
            localStorage.setItem("noma-lab-snapshots", text);
            dispatchEvent(new StorageEvent("storage", { key: "noma-lab-snapshots" })); }""",
        json.dumps({"version": 1, "snapshots": snapshots}),
    )
