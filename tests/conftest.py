import os

import pytest
from hypothesis import settings

from config.heap import keep_freed_memory

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
keep_freed_memory()
pytest.register_assert_rewrite("tests.support")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture
def quick_pins(monkeypatch):
    monkeypatch.setattr("logbook.pins._SCRYPT", {"n": 2, "r": 1, "p": 1})
