"""Install the programs that the tests drive: a browser, and where that is easy, pdflatex."""

import os
import shutil
import subprocess
import sys

from browser import find_chromium

PACKAGES = {"chromium": ["chromium"], "pdflatex": ["texlive-latex-base", "texlive-pictures"]}


def main():
    found = {"chromium": find_chromium(), "pdflatex": shutil.which("pdflatex")}
    missing = [package for tool, path in found.items() if not path for package in PACKAGES[tool]]
    if missing and shutil.which("apt-get") and os.geteuid() == 0:
        subprocess.run(["apt-get", "update", "-qq"], check=False)
        command = [
            "apt-get",
            "install",
            "-y",
            "-qq",
            "--no-install-recommends",
            "fonts-dejavu-core",
            *missing,
        ]
        subprocess.run(command, check=False, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"})
    if not find_chromium():
        subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)


if __name__ == "__main__":
    main()
