"""Text that a user pastes, or keeps in a file."""

import codecs
import os
import re
from pathlib import Path

from sage_upq.aliases import Input
from sage_upq.reading.values import brief

#: The codes by which a terminal colours text or moves its cursor.
_TERMINAL_CODE = re.compile(r"\x1b\[[0-?]*[ -/]*[@-~]")


def _decoded(data: bytes) -> str:
    """Decode UTF-16, which Windows writes, or else UTF-8. Without its mark, UTF-16 leaves zeros to be dropped."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    return data.decode("utf-8-sig", errors="replace")


def _names_a_file(text: str) -> bool:
    return "\n" not in text and "\0" not in text and os.path.isfile(os.path.expanduser(text))


def read_text(value: Input, what: str) -> str:
    """Return text, bytes, an open file, or the content of a named file, with single spaces for white space."""
    if isinstance(value, os.PathLike) or (isinstance(value, str) and _names_a_file(value)):
        try:
            value = Path(value).expanduser().read_bytes()
        except OSError as error:
            raise ValueError(f"cannot read {what} from the file {value}: {error.strerror}") from None
    elif hasattr(value, "read"):
        value = (value.buffer if hasattr(value, "buffer") else value).read()  # it may be open in the wrong encoding
    if isinstance(value, bytes | bytearray):
        value = _decoded(bytes(value))
    if not isinstance(value, str):
        raise ValueError(f"{what} must be text, or a file or its name, not {brief(value)}")
    return " ".join(_TERMINAL_CODE.sub("", value.replace("\0", "")).split())
