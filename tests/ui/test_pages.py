import re

import pytest

from reroute.paths import ROOT
from reroute.ui.menu import PAGES, page_file

FILES = [page_file(name) for titles in PAGES.values() for name in titles]


def test_the_menu_lists_every_page():
    assert sorted(FILES) == sorted((ROOT / "pages").glob("*.py"))


@pytest.mark.parametrize("file", [ROOT / "app.py", *FILES], ids=lambda file: file.name)
def test_every_script_enters_the_package_by_the_same_module(file):
    """Or the first visitors' threads can deadlock while they import it."""
    first = re.search(r"^(?:from|import) (reroute\S*)", file.read_text(encoding="utf-8"), re.M)
    assert first[1] == "reroute.ui.shell"
