import gc

import pytest
from hypothesis import HealthCheck, settings

from qgen.questions.template import built_in_names

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
gc.set_threshold(50_000)  # cached variants make each collection slow


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="Count a skipped test as a failure.")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"Not allowed to skip: {report.longrepr[2]}"
    return report


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One worker has all the tests of a template, so that its variants are drawn once."""
    names = built_in_names()
    for item in (each for each in items if hasattr(each, "callspec")):
        if isinstance(name := item.callspec.params.get("name"), str) and name in names:
            item.add_marker(pytest.mark.xdist_group(name))
