"""Photograph the app for the manual: ``python docs/make_app_picture.py FOLDER``.

The folder holds the Federalist Papers as text files, named like ``Madison_10.txt`` and ``Disputed_51.txt``.
It needs playwright, and Chromium on PATH.
"""

import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

from skstylo.app import serving


def main(folder: Path) -> None:
    known = [path for author in ("Hamilton", "Jay", "Madison") for path in folder.glob(f"{author}_*.txt")]
    with serving() as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1150, "height": 1150})
        page.set_default_timeout(300_000)
        page.goto(address)
        for role, files in (("known", known), ("asked", [folder / "Disputed_51.txt"])):
            with page.expect_file_chooser() as chooser:
                page.click(f"#files-{role}")
            chooser.value.set_files(files)
            page.wait_for_selector(f"tr.{role}")
        page.click("#run")
        page.wait_for_selector("#shaded")
        page.wait_for_selector("#work", state="hidden")
        page.screenshot(path=Path(__file__).with_name("app.png"), animations="disabled")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
