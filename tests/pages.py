"""Pages run without a browser."""

import os
import re
from unittest import mock

from streamlit.testing.v1 import AppTest

from fleet_reliability.locations import APP_ROOT


class App(AppTest):
    """The app on one database."""

    target = None

    def _run(self, *arguments, **options):
        with mock.patch.dict(os.environ, FLEET_DB=str(self.target)):
            super()._run(*arguments, **options)
        assert not self.exception, self.exception[0].value
        return self


def open_app(target, page=None, **query):
    """The app on a database, at `pages/<page>.py`. Any exception on any run fails the test."""
    app = App(APP_ROOT / "fleet_reliability" / "ui" / "main.py", default_timeout=120)
    app.target = target
    app.query_params.update(query)
    app.run()
    return app.switch_page(str(APP_ROOT / "pages" / f"{page}.py")).run() if page else app


def words(app):
    """All the prose on the page."""
    kinds = (
        "title",
        "subheader",
        "text",
        "markdown",
        "caption",
        "info",
        "success",
        "warning",
        "error",
    )
    found = [element.value for kind in kinds for element in getattr(app, kind)]
    found += [f"{metric.label} {metric.value}" for metric in app.metric]
    return "\n".join(found).replace("\\", "").replace("\u2060", "")


def with_methods(app):
    """The page with its part for analysts open."""
    app.session_state["analyst-open"] = True
    return app.run()


def missing_from(app, summary):
    """The sentences of a summary that the page does not have."""
    shown = " ".join(words(app).split())
    return [each for each in re.split(r"(?<=\.)\s+", summary) if each not in shown]
