"""Install frameapp into ./.venv when needed, and then run it.

python3 start.py [ARGUMENTS]          open the window, or run a command such as solve
python3 start.py --test [ARGUMENTS]   run the tests
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = str(ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def succeeds(*command: str) -> bool:
    return subprocess.run(command, capture_output=True).returncode == 0


def install(extras: str) -> None:
    """A stamp of pyproject.toml and of this folder's place records that the environment is up to date."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed{extras}.txt"
    if Path(PYTHON).exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print("Installing frameapp and its packages into .venv. This happens once.", file=sys.stderr, flush=True)
    if not Path(PYTHON).exists():
        shutil.rmtree(ENVIRONMENT, ignore_errors=True)
        venv.create(ENVIRONMENT, symlinks=os.name != "nt")
    # Debian's Python comes without ensurepip. The outer pip can fill the environment instead.
    has_pip = succeeds(PYTHON, "-m", "pip", "--version") or succeeds(PYTHON, "-m", "ensurepip")
    pip = [PYTHON, "-m", "pip"] if has_pip else [sys.executable, "-m", "pip", "--python", PYTHON]
    if subprocess.run([*pip, "install", "--editable", f".{extras}"], cwd=ROOT, stdout=sys.stderr).returncode:
        sys.exit("The installation failed; pip's reason is above.")
    stamp.write_text(wanted)


def main(arguments: list) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script is what an old Python meets first
        sys.exit("frameapp needs Python 3.11 or newer.")
    testing = arguments[:1] == ["--test"]
    install("[test]" if testing else "")
    subprocess.run([PYTHON, "-m", "frameapp.system_libraries"], stdout=sys.stderr)
    if testing:
        return subprocess.run([PYTHON, "-m", "pytest", "-n", "2", *arguments[1:]], cwd=ROOT).returncode
    return subprocess.run([PYTHON, "-m", "frameapp", *arguments]).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
