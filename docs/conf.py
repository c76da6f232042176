"""Sphinx's settings for `make docs`.

The site is built from the repository's root, so that links between README.md, docs/ and examples/ work as
they do on a code host. Whatever only Sphinx understands is added here, and the pages stay plain Markdown.
"""

import inspect
import re
import shutil
import textwrap
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.pycode import ModuleAnalyzer

import noma_core
from noma_core.tables import Table

project = "NOMA Lab"
release = noma_core.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

root_doc = "README"
include_patterns = ["README.md", "CHANGELOG.md", "docs/**.md", "examples/README.md", "examples/*.ipynb"]
myst_heading_anchors = 6
myst_enable_extensions = ["html_image"]
smartquotes_action = "D"  # dashes only, so that quoted values can be copied
nb_execution_mode = "off"  # the notebooks hold their outputs, which the tests check

default_role = "code"
autodoc_typehints = "none"  # the docstrings say what each argument is, with its unit
autodoc_member_order = "bysource"
# By default, what precedes a colon under "Returns" is taken for a type, and attributes cannot share a line.
napoleon_custom_sections = ["Returns", ("Attributes", "params_style")]
toc_object_entries = False

html_theme = "furo"
html_title = f"{project} {release}"
html_show_copyright = False
html_copy_source = False
html_show_search_summary = False  # summaries are fetched, which browsers forbid under file://

PAGE_LINK = re.compile(r"\]\(([\w/-]+)\.(?:md|ipynb)[)#]")
CONSTANTS = {"SCHEMES": "noma_core.scenario.schemes"}
"""The module whose source has each exported constant's docstring."""


def complete_page(_app: Sphinx, page: str, source: list[str]) -> None:
    """Add the navigation and the reference to the pages that hold them."""
    # A code host shows a folder's README for a link to the folder.
    text = re.sub(r"(\]\([./]*examples)/?\)", r"\1/README.md)", source[0])
    if page == "README":
        text += navigation(text)
    elif page == "examples/README":
        text += toctree(PAGE_LINK.findall(text))
    elif page == "docs/reference":
        text += reference()
    source[0] = text


def navigation(readme: str) -> str:
    """The sidebar has the pages that the README's tables link to, in that order."""
    rows = [line for line in readme.splitlines() if line.startswith("|")]
    pages = PAGE_LINK.findall("\n".join(rows))
    return toctree([page for page in pages if not page.startswith("examples/") or page == "examples/README"])


def toctree(pages: list[str]) -> str:
    return "\n".join(["", "```{toctree}", ":hidden:", *dict.fromkeys(pages), "```", ""])


def reference() -> str:
    """An entry for every name that ``noma_core`` exports."""
    sections: dict[str, list[str]] = {"Functions": [], "Classes": [], "Constants": []}
    for name in noma_core.__all__:
        value = getattr(noma_core, name)
        if inspect.isfunction(value):
            section, entry = "Functions", f".. autofunction:: noma_core.{name}"
        elif inspect.isclass(value):
            section, entry = "Classes", class_entry(value)
        else:
            section, entry = "Constants", constant_entry(name)
        sections[section].append(f"\n### {name}\n{embedded(entry)}")
    body = "".join(f"\n## {title}\n" + "".join(entries) for title, entries in sections.items())
    return embedded(".. currentmodule:: noma_core") + body


def embedded(restructured_text: str) -> str:
    return "\n".join(["", "```{eval-rst}", restructured_text, "```", ""])


def class_entry(public_class: type) -> str:
    name = f"noma_core.{public_class.__name__}"
    if issubclass(public_class, Exception):
        return f".. autoexception:: {name}"
    if issubclass(public_class, Table):
        name += "()"  # nobody constructs a result, so its arguments are left out
    # The class's own docstring lists its attributes, and the properties that have no docstring.
    members = [
        member
        for member, value in inspect.getmembers(public_class)
        if (inspect.isroutine(value) or isinstance(value, property))
        and value.__doc__
        and not member.startswith("_")
    ]
    return f".. autoclass:: {name}\n   :members: {', '.join(members)}"


def constant_entry(name: str) -> str:
    lines = ModuleAnalyzer.for_module(CONSTANTS[name]).find_attr_docs()["", name]
    return f".. py:data:: {name}\n\n" + textwrap.indent("\n".join(lines), "   ")


def write_index(app: Sphinx, error: Exception | None) -> None:
    """The README is the front page."""
    if error is None:
        shutil.copy(Path(app.outdir, "README.html"), Path(app.outdir, "index.html"))


def setup(app: Sphinx) -> None:
    app.connect("source-read", complete_page)
    app.connect("build-finished", write_index)
