"""Run the notebooks in examples/ and save them with their outputs: `make notebooks`."""

from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode
from traitlets.config import Config

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
NOTEBOOKS = sorted(EXAMPLES.glob("*.ipynb"))


def read(path: Path) -> NotebookNode:
    return nbformat.read(path, as_version=4)


def run(path: Path) -> NotebookNode:
    """The notebook with fresh outputs, and nothing that says when or where it ran."""
    notebook = read(path)
    encrypted = Config({"KernelManager": {"transport_encryption": "auto"}})  # or the kernel warns
    client = NotebookClient(notebook, timeout=300, coalesce_streams=True, config=encrypted)
    client.execute(cwd=path.parent)
    notebook.metadata = {
        "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
        "language_info": {"name": "python"},
    }
    for cell in notebook.cells:
        cell.metadata = {}
    return notebook


if __name__ == "__main__":
    for notebook_path in NOTEBOOKS:
        nbformat.write(run(notebook_path), notebook_path)
        print(f"Saved examples/{notebook_path.name}")
