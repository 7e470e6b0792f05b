"""`qgen practice`, on the stayed cantilever under 20 kN/m."""

import re
import subprocess

import pytest

from tests.support.helpers import command, write
from tests.support.sites import STAYED, stayed_answers


def practise(*arguments, typed=()):
    lines = "".join(f"{line}\n" for line in typed)
    done = subprocess.run(
        command("practice", *arguments), input=lines, capture_output=True, encoding="utf-8"
    )
    assert (done.returncode, done.stderr) == (0, "")
    return " ".join(done.stdout.split())


@pytest.fixture
def stayed(tmp_path):
    return write(tmp_path / "stayed.toml", re.sub(r"from = .*step = 4", "choose = [20]", STAYED))


def test_a_mistake_is_named_and_followed_through(stayed):
    rigid = stayed_answers(20, tension=22.5).values()
    said = practise(stayed, typed=["see my page", "hint", *rigid, "y", "n"])
    order = ["Not understood", "Hint: The redundant", "Read as 22.5 kN", "stretch of cable BC"]
    order += ["Follow-through", "You earned 15 of 20", "=15 kN", "Another?"]
    assert re.search(".*".join(map(re.escape, order)), said), said


def test_the_working_waits_until_it_is_asked_for(stayed):
    assert "α" not in practise(stayed, typed=["skip", "quit"])


def test_a_template_is_suggested_and_its_seed_gives_it_again():
    first = practise()
    again = re.search(r"qgen practice (\S+ --seed \d+)", first)[1]
    assert practise(*again.split()) == first
