"""Asks a view as the browser does, and reads its answer."""


def post(client, view, state, **fields):
    response = client.post(f"/api/view/{view}", json={"query": state.query, **fields})
    assert response.status_code == 200, response.text
    return response.json


def outputs(client, view, state, **fields):
    return post(client, view, state, **fields)["outputs"]


def walk(tree):
    """Every dictionary, list and value in an answer."""
    yield tree
    if isinstance(tree, dict | list):
        for part in tree.values() if isinstance(tree, dict) else tree:
            yield from walk(part)


def elements(tree, attribute):
    """The properties of each element that has this attribute."""
    return [part for part in walk(tree) if isinstance(part, dict) and attribute in part]


def results(tree, name):
    """The unrounded values that are shown of this result."""
    return [float(one["data-value"]) for one in elements(tree, "data-result") if one["data-result"] == name]


def text(tree):
    """The words of an element's new content."""
    if isinstance(tree, dict):
        return text(tree["props"].get("children") if "props" in tree else tree.get("html", tree.get("text")))
    if isinstance(tree, list):
        return " ".join(filter(None, map(text, tree)))
    return tree or ""
