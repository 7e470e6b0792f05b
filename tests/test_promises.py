"""What programs rely on, and the direction of imports. Only additions belong here."""

import ast
import inspect
import re

import typer.main

import qgen
from qgen.cli.app import app
from tests.support.helpers import ROOT

FUNCTIONS = {
    "solve": "source, *, seed=0, values=None, find=None, such_that=None",
    "build": "exam, *, roster=None, count=None, out=None, engine=None, pdf=True, reissue=False, "
    "html=False",
    "mark": "folder, answers, *, tolerance=None, drop=(), rules=None, decimal=None, "
    "gradebook=None, pdf=True",
}
TABLE = "--encoding --sheet --id-column"
COMMANDS = {
    "init": "",
    "build": f"--roster --count --out --engine --no-pdf --html --reissue {TABLE}",
    "mark": "--tolerance --drop --rules --decimal --repeats --gradebook --gradebook-column "
    f"--no-pdf {TABLE}",
    "export": "--to --out --variants",
    "list": "--topic --json",
    "solve": "--seed --layout --set --ask --find --such-that --json",
    "new": "--from",
    "preview": "--seed --layout --set --out --engine --no-pdf --html --exam --steps",
    "layouts": "",
    "check": "--draws --seed --strict --json --steps",
    "schema": "",
    "practice": "--seed",
    "serve": "--port --data --host --database --public-url --workers --stock",
    "lecturer": "--remove --data --database",
    "publish": "--opens --closes --zone --data --database --public-url",
    "backup": "--data",
}


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_the_python_interface_is_as_documented():
    assert {*qgen.__all__} == {*FUNCTIONS, "InputError"}
    for name, written in FUNCTIONS.items():
        parameters = inspect.signature(getattr(qgen, name)).parameters.values()
        bare = inspect.Signature([x.replace(annotation=x.empty) for x in parameters])
        assert str(bare) == f"({written})" and f"{name}({written})" in page("python.md")


def test_every_command_keeps_its_options_and_each_is_documented():
    commands = typer.main.get_command(app).commands
    options = {
        name: [x for each in command.params for x in each.opts if x.startswith("--")]
        for name, command in commands.items()
    }
    assert options == {name: written.split() for name, written in COMMANDS.items()}
    manual = "".join(page(each.name) for each in (ROOT / "docs").glob("*.md"))
    words = [*(f"qgen {name}" for name in options), *(x for own in options.values() for x in own)]
    assert [each for each in words if each not in manual] == []


def test_each_package_imports_only_from_those_above_it():
    helpers = ["errors", "limits", "files", "schema"]
    table = re.findall(r"(?m)^\| `(\w+)` \|", page("architecture.md"))
    order = [*helpers, *table, "__main__", "__init__"]
    upwards = []
    for path in (ROOT / "qgen").rglob("*.py"):
        own = path.relative_to(ROOT / "qgen").parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("qgen."):
                used = node.module.split(".")[1]
                checks_itself = (own, used) == ("stiffness", "analysis")
                if checks_itself or order.index(used) > order.index(own):
                    upwards.append(f"{path.name} imports {node.module}")
    assert upwards == []
