"""Where the app's own files and the user's databases live."""

from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent

# A wheel carries app.py, pages and db inside the package; a checkout has them beside it.
APP_ROOT = _PACKAGE / "_bundle" if (_PACKAGE / "_bundle").is_dir() else _PACKAGE.parent


def data_folder() -> Path:
    return platformdirs.user_data_path("fleet-reliability", appauthor=False)


def default_database() -> Path:
    return data_folder() / "fleet.db"


def demo_database() -> Path:
    return data_folder() / "demo.db"
