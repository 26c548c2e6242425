"""The publications' tables, and public data that tests read in place beside the checkout."""

from pathlib import Path

import pytest

PUBLISHED = Path(__file__).with_name("published")
DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


def real_data(relative):
    path = DATA / relative
    if not path.exists():
        pytest.skip(f"the public data set {relative} is not beside the checkout")
    return path
