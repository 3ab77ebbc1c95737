import io
import shlex
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from bandtoep_ff.algorithms import word_fields
from bandtoep_ff.cli.main import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(params=["compiled", "interpreted"])
def either_engine(request, monkeypatch):
    """Run a test with the kernels wherever one applies, and again without them."""
    seconds = -float("inf") if request.param == "compiled" else float("inf")
    monkeypatch.setattr(word_fields, "_LOADING_SECONDS", seconds)


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsysbinary, tmp_path, monkeypatch):
    """Run a command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(line, stdin=b""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        status = main(shlex.split(line))
        return Outcome(status, *(stream.decode() for stream in capsysbinary.readouterr()))

    return run
