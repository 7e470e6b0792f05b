from contextlib import nullcontext

import pytest

import qgen
from tests.support.helpers import write, write_csv, write_exam
from tests.support.sites import LECTURER, PASSWORD, STAYED, Server, postgres, postgres_programs

CLASS = [["student", "name"], ["001", "Ada <b>Example</b>"], ["002", "=Bo Sample"], ["003", "Cy"]]


def on(database):
    """One worker has all the tests of a server, which is slow to start."""
    missing = database == "postgres" and not postgres_programs()
    skip = pytest.mark.skipif(missing, reason="PostgreSQL is not installed")
    return pytest.param(database, marks=[skip, pytest.mark.xdist_group(database)])


@pytest.fixture(scope="session", params=[on("sqlite"), on("postgres")])
def site(request, tmp_path_factory):
    with postgres() if request.param == "postgres" else nullcontext() as database:
        workers = ["--workers", "2"] * bool(database)
        server = Server(tmp_path_factory.mktemp("data"), *workers, database=database).start()
        try:
            write(server.data / "templates/stayed.toml", STAYED)
            assert server.run("lecturer", LECTURER, typed=PASSWORD).returncode == 0
            yield server
        finally:
            server.stop()


@pytest.fixture(scope="session")
def lecturer(site):
    return site.lecturer()


@pytest.fixture
def built(tmp_path):
    """Builds an exam. Its nodes have other names, so it holds back nothing from practice."""

    def build(head="", template=None, students=CLASS, **options):
        anchor = STAYED.replace("C", "D")
        exam = write_exam(
            tmp_path, head=f'title = "Test 1"\nseed = 3\n{head}\n', cantilever=template or anchor
        )
        roster = write_csv(tmp_path / "class.csv", students)
        return qgen.build(exam, roster=roster, out=tmp_path / "out", pdf=False, **options)

    return build
