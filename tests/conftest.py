import os

import pytest
from hypothesis import HealthCheck, Phase, settings
from threadpoolctl import threadpool_limits

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    phases=[Phase.explicit, Phase.generate],
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def one_blas_thread():
    """The test workers already fill the cores."""
    with threadpool_limits(1):
        yield


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return refuse_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return refuse_skip((yield))


def refuse_skip(report):
    """CI installs all that a test needs, so there a skip fails, unless for data that we may not ship."""
    if report.skipped and os.environ.get("NOMA_LAB_NO_SKIPS"):
        reason = report.longrepr[2].removeprefix("Skipped: ") if isinstance(report.longrepr, tuple) else ""
        if not reason.startswith("Third-party data is absent"):
            report.outcome, report.longrepr = "failed", f"Skipped in CI: {report.longrepr}"
            vars(report).pop("wasxfail", None)  # or pytest would not count the failure
    return report


@pytest.fixture(scope="session")
def client(tmp_path_factory):
    from noma_lab.web.factory import create_app

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NOMA_LAB_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
        yield create_app().server.test_client()
