"""However the server is started, its threads share one heap. A second one would cost 0.5 GB."""

import os
import platform
import subprocess
import sys

import pytest

from fleet_reliability.locations import APP_ROOT

STARTS = {
    "streamlit run": "import app",
    "serve": """
from streamlit.web import cli
from fleet_reliability.cli.main import main
cli.main = lambda *_arguments, **_options: __import__("app")
sys.argv[1:] = ["serve"]
with contextlib.suppress(SystemExit):
    main()
""",
}
COUNT = """
assert "app" in sys.modules
page = threading.Thread(target=bytearray, args=[10_000])
page.start()
page.join()
ctypes.CDLL(None).malloc_stats()
"""


@pytest.mark.slow
@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="Only glibc has such heaps.")
@pytest.mark.parametrize("start", STARTS)
def test_the_server_has_one_heap(tmp_path, start):
    code = f"import contextlib, ctypes, sys, threading\n{STARTS[start]}{COUNT}"
    environment = os.environ | {"FLEET_DB": str(tmp_path / "fleet.db")}
    ran = subprocess.run(
        [sys.executable, "-c", code], cwd=APP_ROOT, env=environment, capture_output=True, check=True
    )
    assert ran.stderr.count(b"Arena ") == 1
