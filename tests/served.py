"""`voyage serve` in a process of its own, and a user of it in headless Chromium."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

BROWSER = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)


@contextmanager
def serving(folder):
    """Its address. It must stop when told to, say nothing more, and leave no file behind."""
    (scratch := folder / "scratch").mkdir()
    line = [sys.executable, "-m", "voyage", "serve", "--port", "0", "--no-browser", "--json"]
    # The framework goes into a test mode of its own if it sees pytest's variables.
    settings = {key: value for key, value in os.environ.items() if not key.startswith("PYTEST")}
    with (folder / "errors.txt").open("w") as errors:
        server = subprocess.Popen(
            line,
            cwd=folder,
            env=settings | {"TMPDIR": str(scratch)},
            stdout=subprocess.PIPE,
            stderr=errors,
        )
        try:
            yield json.loads(server.stdout.readline())["url"]
        finally:
            server.terminate()
            server.communicate(timeout=30)
    assert (server.returncode, (folder / "errors.txt").read_text()) == (0, "")
    assert not list(scratch.iterdir())


class User:
    """`faults` gathers console errors and requests to anywhere else."""

    def __init__(self, page, address):
        self.page, self.address, self.faults, self.tab = page, address, [], "speed"
        page.set_default_timeout(40_000)
        page.on("console", lambda note: note.type == "error" and self.faults.append(note.text))
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("websocket", lambda own: self._check(own.url.replace("ws", "http", 1)))
        page.on("request", lambda own: self._check(own.url))

    def _check(self, url):
        if not url.startswith((self.address, "data:", "blob:")):
            self.faults.append(f"asked for {url}")

    def visit(self, query="", tab="speed"):
        self.tab = tab
        self.page.goto(f"{self.address}?tab={tab}&{query}")
        return self.answer()

    def open(self, title, tab):
        self.tab = tab
        self.page.get_by_role("tab", name=title, exact=True).click()

    def field(self, label):
        return self.page.get_by_label(label, exact=True).locator("visible=true")

    def type(self, label, text):
        self.field(label).fill(text)
        self.field(label).press("Enter")

    def choose(self, label, option):
        self.field(label).click()
        self.page.get_by_role("option", name=option).first.click()

    def drop(self, kind, *files):
        self.page.locator(f".drop-{kind}:visible input[type=file]").set_input_files(files)

    def part(self, selector):
        return self.page.locator(f".result[data-tab={self.tab}] {selector}")

    def answer(self, having="", command=""):
        """The headline, once it has some words and the command has some others."""
        done = f"[data-tab={self.tab}][data-state=done]"
        self.page.locator(f".result{done} .command", has_text=command).wait_for()
        return self.page.locator(f".head{done} .answer", has_text=having).inner_text()

    def message(self, field):
        """What is said beside a field, once something is."""
        return self.page.locator(f".message[data-field={field}]:not(:empty)").inner_text()

    def download(self, label, folder):
        with self.page.expect_download() as waiting:
            self.part(".downloads").get_by_role("button", name=label, exact=True).click()
        waiting.value.save_as(path := folder / waiting.value.suggested_filename)
        return path
