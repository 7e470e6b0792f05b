"""Installs qgen in a clean environment outside the checkout, and uses it as a lecturer would.

With no argument it builds a wheel. An argument is anything that pip takes, such as a git URL.
"""

import os
import re
import subprocess
import sys
import tempfile
import urllib.request
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PIP = ("-m", "pip", "--quiet", "--disable-pip-version-check")
# The least helpful locale, with a warning wherever a file is opened in the locale's encoding.
HOSTILE = {
    **{"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONPATH": ""},
    **{"PYTHONWARNDEFAULTENCODING": "1", "PYTHONWARNINGS": "always::EncodingWarning"},
}
LATE_STUDENT = "1005,Zoë Nguyễn-Example\r\n"


def installed(folder: Path, source: str | None) -> Path:
    """The `qgen` command."""
    venv.create(folder, with_pip=True)
    programs = folder / ("Scripts" if os.name == "nt" else "bin")
    python = programs / "python"
    if source is None:
        subprocess.run([python, *PIP, "wheel", "--no-deps", "-w", folder, ROOT], check=True)
        source = str(next(folder.glob("qgen-*.whl")))
    subprocess.run([python, *PIP, "install", "--no-compile", source], check=True)
    return programs / "qgen"


def expect(holds: object, what: str) -> None:
    if not holds:
        sys.exit(f"The installed qgen failed: {what}")


def use(qgen: Path, work: Path) -> None:
    def run(*arguments: str) -> str:
        done = subprocess.run(
            [qgen, *arguments], cwd=work, env=os.environ | HOSTILE, capture_output=True, timeout=300
        )
        said = done.stderr.decode(errors="replace")
        ours = re.search(r"site-packages.qgen.*EncodingWarning", said)
        expect(done.returncode == 0 and not ours, f"qgen {' '.join(arguments)}\n{said}")
        return done.stdout.decode(errors="replace")

    expect(re.fullmatch(r"qgen \d\S+\s*", run("--version")), "it gave no version")
    run("init")
    with (work / "class.csv").open("ab") as roster:
        roster.write(LATE_STUDENT.encode())
    run("build", "exam.toml", "--roster", "class.csv")
    run("mark", "output/exam", "answers.csv")
    run("export", "output/exam", "--to", "moodle", "--out", "bank.xml", "--variants", "1")
    run("new", "mine.toml")
    out = work / "output" / "exam"
    for name in ("papers.pdf", "key.pdf", "solutions/1005.pdf", "feedback/1001.pdf"):
        expect((out / name).read_bytes().startswith(b"%PDF"), f"{name} is no PDF")
    marks = (out / "marks.csv").read_text(encoding="utf-8").splitlines()
    expect(marks[1].endswith(",50") and "Zoë Nguyễn" in marks[-1], f"the marks are {marks}")


def serve(qgen: Path, work: Path) -> None:
    command = [str(qgen), "serve", "--port", "0", "--stock", "0"]
    with subprocess.Popen(
        command, cwd=work, env=os.environ | HOSTILE, stdout=subprocess.PIPE
    ) as server:
        try:
            assert server.stdout
            found = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline().decode())
            expect(found, "it did not serve")
            assert found
            browser = urllib.request.build_opener(
                urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor()
            )
            for path, words in (
                ("/", "/practice/tied-arch/"),
                ("/static/site.css", "{"),
                ("/practice/tied-arch/", "<svg"),
            ):
                page = browser.open(found[0] + path, timeout=120).read().decode()
                expect(words in page, f"{path} lacks {words}")
        finally:
            server.terminate()


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        qgen = installed(Path(folder, "environment"), sys.argv[1] if sys.argv[1:] else None)
        (work := Path(folder, "my course")).mkdir()
        use(qgen, work)
        serve(qgen, work)
    print("The installed qgen builds, marks, exports and serves.")


if __name__ == "__main__":
    main()
