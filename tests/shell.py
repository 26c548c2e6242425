"""The command line, driven as a user would."""

import itertools

import pytest

from tests.real_fleets import command, json_of


class Shell:
    """The command line on one database, fed with files written out in the test."""

    def __init__(self, target, folder):
        self.target, self.folder, self._numbers = target, folder, itertools.count(1)

    def file(self, text, name=None):
        path = self.folder / (name or f"file-{next(self._numbers)}.csv")
        path.write_text(text.replace(" / ", "\n"), encoding="utf-8")
        return path

    def load(self, text, *options, kind="cards", name=None):
        return json_of(self.target, "import", kind, self.file(text, name), *options)

    def counts(self, *arguments, **options):
        report = self.load(*arguments, **options)
        return report["added"], report["updated"], report["unchanged"]

    def refusal(self, text, *options, kind="cards"):
        code, output, errors = command(self.target, "import", kind, self.file(text), *options)
        assert (code, output) == (1, "")
        return errors

    def rows(self, kind="cards"):
        return json_of(self.target, "export", kind)

    def column(self, name, kind="cards"):
        return [row[name] for row in self.rows(kind)]


@pytest.fixture
def shell(db_target, tmp_path):
    return Shell(db_target, tmp_path)
