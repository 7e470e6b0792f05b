"""Reading text however it was saved, and writing files whole or not at all."""

from __future__ import annotations

import codecs
import logging
import os
import re
import tomllib
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal
from pathlib import Path
from typing import Any, BinaryIO

from qgen.errors import InputError
from qgen.limits import MOST_FILE_BYTES

log = logging.getLogger("qgen")

PARTIAL_SUFFIX = ".partial"
LINE_END = re.compile(r"\r{0,3}\n|\r")
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAVE_AGAIN = "Save it as UTF-8, or name a table's code page with --encoding."
_BACKSLASH = "Between double quotes, a backslash is an escape. Use single quotes, or / in a path."
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def shipped(name: str) -> Path:
    """An entry of `templates/`, which is inside the package once installed and beside it before."""
    package = Path(__file__).parent
    inside = package / "templates"
    return (inside if inside.is_dir() else package.parent / "templates") / name


def read_source(path: Path) -> str:
    """The text of a structure, a template or an exam, none of which is ever large."""
    with suppress(OSError):  # `read_text` words these
        if (size := path.stat().st_size) > MOST_FILE_BYTES:
            raise InputError(
                f"the file is too large: {size:,} bytes, against a limit of {MOST_FILE_BYTES:,}."
            )
    return read_text(path)


def read_bytes(path: Path) -> bytes:
    """Errors leave it to the caller to name the file."""
    try:
        return path.read_bytes()
    except FileNotFoundError:
        mend = "Check the path." if str(path).isprintable() else _BACKSLASH
        raise InputError(f"there is no such file. {mend}") from None
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}.") from None


def read_text(path: Path, encoding: str | None = None) -> str:
    data = read_bytes(path)
    if data.startswith(WORKBOOK_MARKS):
        raise InputError("this is a workbook or an archive, not text. Save it as UTF-8 text.")
    return plain_text(data, encoding, path)


def plain_text(data: bytes, encoding: str | None, path: Path) -> str:
    """A file's text with plain line ends. The path is for warnings."""
    try:
        text = _decoded(data, encoding, path)
    except (UnicodeError, LookupError) as error:
        raise InputError(f"cannot decode it ({error}). {_SAVE_AGAIN}") from None
    text = LINE_END.sub("\n", text.replace("\ufeff", "")).rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("this is not a text file. Save it as UTF-8.")
    return unicodedata.normalize("NFC", text)


def codec_of(data: bytes, encoding: str | None) -> str:
    """One that keeps any byte-order mark as a character, so that it writes back the same bytes."""
    for mark, marked in _MARKS:
        if data.startswith(mark):
            return marked
    odd, even = data[1::2].count(0), data[::2].count(0)
    if max(odd, even) * 8 > len(data):
        return "utf-16-le" if odd > even else "utf-16-be"
    mixed = data.decode("utf-8", "surrogateescape")
    if not (strays := len(_STRAY_BYTE.findall(mixed))):
        return "utf-8"
    mostly_utf_8 = strays * 2 <= len(re.findall(r"[^\0-\x7f]", mixed))
    return encoding or ("utf-8" if mostly_utf_8 else "cp1252")


def _decoded(data: bytes, encoding: str | None, path: Path) -> str:
    codec = codec_of(data, encoding)
    if codec == "utf-8" and not encoding:
        mixed = data.decode(codec, "surrogateescape")
        if stray := _STRAY_BYTE.search(mixed):
            line = mixed.count("\n", 0, stray.start()) + 1
            log.warning(f"{path} is UTF-8 but for a character on line {line}. Check that line.")
        return _STRAY_BYTE.sub(lambda x: bytes([ord(x[0]) & 0xFF]).decode("cp1252"), mixed)
    text = data.decode(codec)
    if codec == "cp1252" and not encoding:
        # Western words never have four accented letters in a row; other code pages read so do.
        if run := re.search(r"[^\0-\x7f]{4,}", text):
            raise UnicodeError(f"it is neither UTF-8 nor Windows-1252, where it reads '{run[0]}'")
        example = re.findall(r"\w{0,20}[^\0-\x7f]\w{0,20}", text)[0]
        log.warning(
            f"{path} is not UTF-8, so it was read as Windows-1252. "
            f"If '{example}' is wrong, name the code page with --encoding."
        )
    return text


def parse_toml(text: str) -> dict[str, Any]:
    """TOML with its decimals kept exact."""
    # Text pasted from a page or a word processor is often indented with no-break spaces.
    text = re.sub(r"(?m)^[ \t\xa0]+|\xa0(?==)|(?<==)\xa0|\xa0+$", " ", text)
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        place = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(place[1]) - 1].strip() if place else ""
        mend = 'Text and expressions need straight quotes, as in "L/2", and a key may appear once.'
        mend = _BACKSLASH if "\\" in line else mend
        quoted = f" in `{line[:80]}`" if line else ""
        raise InputError(f"not valid TOML: {error}{quoted}. {mend}") from None


def write_whole(path: Path, content: str | bytes, *, durable: bool = False) -> None:
    """Replaces a file in one step, so that an interruption leaves the old one or the new one."""
    with writing_whole(path, durable=durable) as file:
        file.write(content.encode() if isinstance(content, str) else content)


@contextmanager
def writing_whole(path: Path, *, durable: bool = False) -> Iterator[BinaryIO]:
    """The same, for content too large to hold."""
    partial = path.with_name(f".{path.name}.{os.getpid()}{PARTIAL_SUFFIX}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("wb") as file:
            yield file
            if durable:
                file.flush()
                os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise InputError(
            f"{path}: cannot write it: {error.strerror}. Close any program that has it open, "
            "check the folder, and run the command again."
        ) from None
    finally:
        with suppress(OSError):
            partial.unlink(missing_ok=True)
