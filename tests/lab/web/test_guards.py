import pytest


def page_request(**more):
    """The body that Dash's router posts, with ``more`` at every level."""
    return {
        "output": ".._pages_content.children..._pages_store.data..",
        "outputs": [
            {"id": "_pages_content", "property": "children", **more},
            {"id": "_pages_store", "property": "data", **more},
        ],
        "inputs": [
            {"id": "_pages_location", "property": "pathname", "value": "/compare", **more},
            {"id": "_pages_location", "property": "search", "value": "", **more},
        ],
        "changedPropIds": ["_pages_location.pathname"],
        **more,
    }


def test_the_router_takes_fields_that_a_later_dash_may_send(client):
    response = client.post("/_dash-update-component", json=page_request(novelty={"since": [4, 9]}))
    assert response.status_code == 200
    assert "page-compare" in response.text


@pytest.mark.parametrize("change", [{"inputs": []}, {"outputs": None}, {"output": "other.children"}])
def test_the_router_refuses_a_malformed_request(client, change):
    assert client.post("/_dash-update-component", json=page_request() | change).status_code == 400
