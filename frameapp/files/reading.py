"""Reading a user's file into memory."""

import os

from frameapp.errors import InvalidError

LARGEST_FILE = 200 * 2**20


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as stream:
            content = stream.read(LARGEST_FILE + 1)
    except (OSError, ValueError) as error:
        raise InvalidError(f"Cannot read {os.fspath(path)}: {getattr(error, 'strerror', None) or error}.") from None
    if len(content) > LARGEST_FILE:
        raise InvalidError(f"{os.fspath(path)} is larger than the limit of {LARGEST_FILE // 2**20} MB.")
    return content
