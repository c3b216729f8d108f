import json
import os
import shutil

os.environ.setdefault("OMP_NUM_THREADS", "1")  # the tests already run on every core

import pytest
from click.testing import CliRunner
from hypothesis import settings

from specimens import EXAMPLES
from voyage.cli import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture
def here(tmp_path, monkeypatch):
    """A working folder with the examples in it."""
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


class Command:
    def __call__(self, line, code=0):
        result = CliRunner().invoke(main, line, catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result

    def json(self, line):
        content = json.loads(self(f"{line} --json").stdout, parse_constant=pytest.fail)
        assert content["format_version"] == 1
        assert isinstance(content["warnings"], list)
        return content

    def refusal(self, line):
        result = self(line, code=2)
        assert not result.stdout
        return result.stderr


@pytest.fixture
def cli(here):
    """The `voyage` command, run among the examples."""
    return Command()
