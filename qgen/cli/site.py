"""`qgen serve`, and the commands that work on a site's data."""

import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from qgen.cli.terminal import progress_bars, say
from qgen.errors import Located, counted

if TYPE_CHECKING:
    from qgen.web.site import Site

app = typer.Typer()

DATA = Path("qgen-data")
Data = Annotated[Path, typer.Option(metavar="DIR", help="Where the site keeps its data.")]
Database = Annotated[
    str,
    typer.Option(
        metavar="URL",
        envvar="QGEN_DATABASE_URL",
        help="PostgreSQL, in place of SQLite.",
        show_default=False,
    ),
]
PublicUrl = Annotated[
    str,
    typer.Option(
        metavar="URL",
        envvar="QGEN_PUBLIC_URL",
        help="The address that students use.",
        show_default=False,
    ),
]
_MOST_WORKERS = 4


@app.command()
def serve(
    port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65535, help="0 takes any free one.")
    ] = 8000,
    data: Data = DATA,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="Where to listen.")] = "127.0.0.1",
    database: Database = "",
    public_url: PublicUrl = "",
    workers: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Default: 1 on SQLite, else one a core, up to 4."),
    ] = None,
    stock: Annotated[
        int, typer.Option(metavar="N", min=0, help="Variants of each template to draw ahead.")
    ] = 3,
) -> None:
    """Run the site, on which students practise and sit exams."""
    from qgen.exam.workers import usable_cores
    from qgen.web import server

    with server.listening(host, port) as listener:
        site = _opened(data, database, public_url, host=host, stock=stock)

        from django.contrib.auth.models import User

        own = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
        site.note_address(own)
        print(f"Serving at {own}/ from {data}. Press Ctrl-C to stop.", flush=True)
        if not User.objects.exists():
            say(f"To publish exams, make an account first: qgen lecturer NAME --data {data}")
        if not (site.is_on_loopback or site.public_url.startswith("https:")):
            say("Warning: links and passwords cross the network unencrypted. Serve behind HTTPS.")
        server.serve(listener, workers or (min(usable_cores(), _MOST_WORKERS) if database else 1))


@app.command()
def lecturer(
    name: Annotated[str, typer.Argument(metavar="NAME", help="To sign in with.")],
    remove: Annotated[bool, typer.Option("--remove", help="Remove the account.")] = False,
    data: Data = DATA,
    database: Database = "",
) -> None:
    """Make a lecturer's account on the site, or change its password."""
    _opened(data, database)

    from qgen.web import accounts

    if remove:
        accounts.remove(name)
        print(f"{name} can no longer sign in.")
        return
    if sys.stdin.isatty():
        password = typer.prompt("Password", hide_input=True, confirmation_prompt=True)
    else:
        password = sys.stdin.readline().rstrip("\r\n")
    is_new = accounts.set_password(name, password)
    print(f"{name} can now sign in at /lecturer/." if is_new else "The password is changed.")


@app.command()
def publish(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder that build made.")],
    opens: Annotated[str, typer.Option(metavar="TIME", help='Such as "2027-01-31 09:30".')],
    closes: Annotated[str, typer.Option(metavar="TIME", help='Such as "2027-01-31 11:00".')],
    zone: Annotated[str, typer.Option(metavar="NAME", help="Such as Europe/London.")],
    data: Data = DATA,
    database: Database = "",
    public_url: PublicUrl = "",
) -> None:
    """Put a built exam on the site, and write DIR/links.csv."""
    from qgen.exam.record import load_record
    from qgen.exam.workers import Workers, usable_cores
    from qgen.files import write_whole

    record, links = load_record(folder), folder / "links.csv"
    served = _opened(data, database, public_url).last_address

    from qgen.web import publishing, times

    if links.is_file():
        tokens = re.findall(r"/exam/(\w+)/", links.read_text("utf-8", errors="replace"))
        publishing.check_unpublished(tokens, f"the links in {links}")
    with progress_bars() as progress, Workers(usable_cores(), progress) as workers:
        exam = publishing.publish_with_pages(record, opens, closes, zone, workers)
    site = publishing.address_of(exam, served or "http://127.0.0.1:8000")
    write_whole(links, publishing.links_csv(exam, site))
    window = " to ".join(times.shown(each, exam.zone) for each in (exam.opens, exam.closes))
    print(f"Published for {counted(len(record.papers), 'student')} at {site}, from {window}.")
    print(f"Their links are in {links}.")
    if not served:
        say(f"Warning: {data} has not been served yet. Run: qgen serve --data {data}")


@app.command()
def backup(
    out: Annotated[Path, typer.Argument(metavar="DIR", help="A new folder for the copy.")],
    data: Data = DATA,
) -> None:
    """Copy a site's data folder, even while it is being served."""
    from qgen.web.backups import back_up

    back_up(data, out)
    print(f"Copied to {out}. To restore it, serve that folder with --data.")


def _opened(data: Path, database: str, public_url: str = "", **more: object) -> "Site":
    from qgen.exam.look import site_address
    from qgen.web.site import Site

    with Located("--public-url"):
        settings = {"data": data, "database": database, "public_url": site_address(public_url)}
    site = Site.model_validate(settings | more)
    site.open()
    return site
