import pytest


@pytest.fixture(scope="session")
def charts(client):
    """The figures that some views draw, by id, each with its layer of simulated markers."""

    def drawn(query, *views):
        found = {}
        for view in views:
            outputs = client.post(f"/api/view/{view}", json={"query": query}).json["outputs"]
            for id, updates in outputs.items():
                if "chart" in updates:
                    found[id] = updates["chart"]
                if "layer" in updates and id in found:
                    found[id]["data"] += updates["layer"]
        return found

    return drawn


@pytest.fixture(scope="session")
def export(client):
    def exported(form, figure, **about):
        reply = client.post("/api/export/chart", json={"form": form, "figure": figure, **about})
        assert reply.status_code == 200, reply.json
        return reply.json

    return exported
