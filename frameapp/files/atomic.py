"""Writing a file so that a failure at any moment leaves the old one whole."""

import contextlib
import errno
import os
import secrets
import shutil
from pathlib import Path

from frameapp.errors import InvalidError


def write_atomically(path: str | os.PathLike[str], content: bytes) -> None:
    """Write beside the target, flush to disk, and only then take the target's name."""
    temporary = None
    try:
        target = Path(os.path.realpath(path))  # a link stays a link
        if target.exists() and not target.is_file():
            raise OSError(errno.EINVAL, "It is not an ordinary file")
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "The file is read-only")
        temporary = target.with_name(f".frameapp-{secrets.token_hex(6)}.tmp")
        with open(temporary, "xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        with contextlib.suppress(OSError):  # no old file, or a file system without modes
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    except (OSError, ValueError) as error:
        raise InvalidError(f"Cannot write {os.fspath(path)}: {getattr(error, 'strerror', None) or error}.") from None
    finally:
        if temporary is not None:
            with contextlib.suppress(OSError):
                temporary.unlink(missing_ok=True)
