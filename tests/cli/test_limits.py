"""Past a limit, the command refuses with a message while its memory is capped."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from msgspec.structs import replace

import frameapp as fa
from frameapp.files.project_file import encode
from tests.frames import grid, portal

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
CAPPED = """import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[1]) * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (120, 120))
from frameapp.cli.main import main
sys.exit(main(sys.argv[2:]))"""
HEAD = b'{"format": "frameapp", "version": 1, '


def refusal(megabytes, *words):
    command = [sys.executable, "-c", CAPPED, str(megabytes), *map(str, words), "--json"]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[2], env=environment)
    assert (done.returncode, done.stderr) == (2, "")
    return json.loads(done.stdout)["error"]["message"]


def huge(path):
    with open(path, "wb") as stream:
        stream.truncate(50 * 2**30)


def bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book, book.open("xl/s.xml", "w") as part:
        for _ in range(201):
            part.write(bytes(2**20))


def holding(make):
    return lambda path: path.write_bytes(make())


def records(table, template, count):
    return holding(lambda: HEAD + b'"%s": [%s]}' % (table, b",".join(template % i for i in range(count))))


def with_combinations(count):
    return replace(grid(30, 25), combinations=[fa.Combination(f"C{i}", {"L": i + 1}) for i in range(count)])


FILES = {
    "size": ("a.frame", huge, "larger than the limit of 200 MB"),
    "nesting": ("a.frame", holding(lambda: HEAD + b'"nodes": ' + b"[" * 10**6), "nested too deeply"),
    "records": ("a.frame", holding(lambda: HEAD + b'"nodes": [' + b"{}," * 5_000_000), "more than 4,000,000 records"),
    "members": (
        "a.frame",
        records(b"members", b'{"id":"%d","start":"A","end":"B","material":"m","section":"s"}', 300_001),
        "300,001 entries in 'members'",
    ),
    "cases": ("a.frame", records(b"load_cases", b'{"id":"%d"}', 2001), "2,001 entries in 'load_cases'"),
    "plates": (
        "a.frame",
        holding(
            lambda: (
                HEAD + b'"sections": [{"id":"s","shape":"plates","plates":[%s[0,0,1,1,1]]}]}' % (b"[0,0,1,1,1]," * 500)
            )
        ),
        "Section 's', field 'plates': expected a list of 1 to 500 entries",
    ),
    "rows": ("a.csv", holding(lambda: b"id,x,y\n" + b"A,0,0\n" * 10**6), "limit of 500,000 rows"),
    "cells": ("a.csv", holding(lambda: b"id,x,y" + b"," * 2 * 10**7), "10,000,000 cells"),
    "imported nodes": ("a.csv", holding(lambda: b"id,x,y\n" + b"A,0,0\n" * 200_001), "200001 objects"),
    "unpacked workbook": ("a.xlsx", bomb, "unpacks to more than"),
    "text of a drawing": ("a.dxf", holding(lambda: b"0\n" * (10**7 + 1)), "10,000,000 lines of text"),
    "lines of a drawing": ("a.dxf", holding(lambda: b"0\r\nLINE\r\n" * 200_001), "200001 objects"),
}


@pytest.mark.parametrize("limit", FILES)
def test_files(limit, tmp_path):
    name, write, message = FILES[limit]
    write(path := tmp_path / name)
    words = ["solve", path] if name == "a.frame" else ["import", path, "-o", tmp_path / "out.frame"]
    assert message in refusal(700, *words)
    path.unlink()


def test_an_endless_file():
    assert "larger than the limit" in refusal(700, "solve", "/dev/zero")


@pytest.mark.parametrize(
    ("project", "words", "message"),
    [
        (portal, "solve --stations 1000000000", "stations must be a whole number from 2 to 1666666"),
        (portal, "solve --analysis buckling --modes 1000000000", "modes must be a whole number from 1 to 200"),
        (portal, "export --diagram M --width 1000000 -o out.png", "width must be from 200 to 10000"),
        (lambda: grid(100, 50), "solve --analysis buckling --modes 200", "from 1 to 99 for 10,050 members"),
        (lambda: with_combinations(5000), "solve --envelope", "5,000 results of 1,525 members are too many"),
        (lambda: with_combinations(5000), "check --method general --envelope", "11,500,000 members and loads"),
    ],
)
def test_requests(project, words, message, tmp_path):
    (path := tmp_path / "a.frame").write_bytes(encode(project()))
    command, *options = words.split()
    assert message in refusal(1000, command, path, *options)


def test_work_within_the_limits_that_the_machine_has_no_memory_for(tmp_path):
    fa.save(portal(), path := tmp_path / "a.frame")
    assert refusal(600, "solve", path, "--stations", 1_600_000) == "There is not enough memory for this."
