import pytest

from tests.support.logbooks import five_days
from tests.support.shore import Link


@pytest.fixture
def link(tmp_path):
    """With ten entries ashore."""
    made = Link(five_days(tmp_path / "ship"), tmp_path / "fleet")
    made.settle()
    return made
