"""Every command and snippet in the manual runs, and every link in it leads somewhere."""

import re
import shlex

import pytest

from specimens import EXAMPLES, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name
)
def test_a_pages_blocks_run_in_order_and_print_what_it_shows(cli, here, page):
    """A `toml` block is saved under its name. A `text` block is part of an earlier output."""
    (here / "examples").symlink_to(EXAMPLES)
    printed = ""
    for language, name, body in blocks(page):
        if language == "toml":
            (here / name).write_text(body, "utf-8")
        elif language == "python":
            exec(body, {})
        elif language == "text":
            assert body in printed
        else:
            for command in re.findall(r"(?:^|bin/)voyage (.*)", body, re.M):
                printed += cli(shlex.join(shlex.split(command))).stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    text = page.read_text("utf-8")
    assert text.startswith("# ")
    for target, anchor in re.findall(r"\]\(([\w./-]+)#?([\w-]*)\)", text):
        assert (page.parent / target).exists()
        if anchor:
            assert (
                f"# {anchor.replace('-', ' ')}\n"
                in (page.parent / target).read_text("utf-8").lower()
            )
