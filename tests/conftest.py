import pytest
from hypothesis import HealthCheck, settings

from bandtoep_ff.algorithms import word_fields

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
