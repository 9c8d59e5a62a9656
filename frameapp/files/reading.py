"""Reading a user's file into memory."""

import os

from frameapp.errors import InvalidError

LARGEST_FILE, _PART = 200 * 2**20, 2**20


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as stream:
            size, parts = os.fstat(stream.fileno()).st_size, []
            # In parts, as a pipe has no size, and one large read would reserve its memory whatever came.
            while size <= LARGEST_FILE and (part := stream.read(_PART)):
                parts.append(part)
                size = max(size, _PART * (len(parts) - 1) + len(part))
    except (OSError, ValueError) as error:
        raise InvalidError(f"Cannot read {os.fspath(path)}: {getattr(error, 'strerror', None) or error}.") from None
    if size > LARGEST_FILE:
        raise InvalidError(f"{os.fspath(path)} is larger than the limit of {LARGEST_FILE // 2**20} MB.")
    return b"".join(parts)
