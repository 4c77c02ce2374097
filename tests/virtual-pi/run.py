#!/usr/bin/python3
"""Installs the real archive with the real pi-setup.sh on an emulated arm64 Debian machine, and checks the result.

Needs root, and: apt install qemu-system-arm qemu-user-static arch-test mmdebstrap dpkg-dev cpio kmod python3-paho-mqtt
gcc-aarch64-linux-gnu libc6-dev-arm64-cross
"""

import argparse
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path

from checks import CHECKS
from machine import Machine
from rig import Rig

HERE = Path(__file__).resolve().parent
REPOSITORY = HERE.parents[1]
RELEASE = "ef2ec6e0bc7106067eee04710fb1b386769238f1"
SUITES = {"12": "bookworm", "13": "trixie"}


def build(tree):
    return Path(subprocess.check_output([tree / "deploy/package.sh", "linux-arm64"], text=True).splitlines()[-1])


def build_release(directory):
    """Gives the archive of the release, which is built once, from a copy of its commit."""
    if not (archive := directory / f"release-{RELEASE[:7]}.tar.gz").exists():
        with tempfile.TemporaryDirectory(prefix="release-") as tree:
            subprocess.run(["git", "clone", "--quiet", REPOSITORY, tree], check=True)
            subprocess.run(["git", "-C", tree, "checkout", "--quiet", RELEASE], check=True)
            directory.mkdir(parents=True, exist_ok=True)
            shutil.copy(build(Path(tree)), archive)
    return archive


def examine(image, archive, release, checks):
    """Gives the number of checks that failed."""
    failed = 0
    with tempfile.TemporaryDirectory(prefix="virtual-pi-") as directory:
        pi = Machine(image, Path(directory), archive, release)
        try:
            pi.boot()
            rig = Rig(pi)
            for check in checks:
                began, name = time.monotonic(), check.__name__.replace("_", " ")
                try:
                    measured = check(pi, rig)
                    print(f"ok      {name} ({time.monotonic() - began:.0f} s){': ' + measured if measured else ''}", flush=True)
                except (AssertionError, OSError):
                    failed += 1
                    print(f"FAILED  {name}\n{traceback.format_exc()}{pi.run('journalctl -u rig-gateway -n 15 --no-pager')}", flush=True)
                    if check is CHECKS[0]:
                        break
        finally:
            pi.pull_the_plug()
    return failed


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--debian", choices=SUITES, action="append", help="default: both, one after the other")
    parser.add_argument("--images", type=Path, default=REPOSITORY / "artifacts/virtual-pi", help="where built machines are kept")
    parser.add_argument("--archive", type=Path, help="a linux-arm64 archive; default: build one")
    parser.add_argument("--release", type=Path, help="that of the release to upgrade from; default: build it")
    parser.add_argument("--only", nargs="+", metavar="WORD", help="after installing, run only the checks with one of these in their name")
    options = parser.parse_args()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # So that QEMU is ended too.

    archive = options.archive or build(REPOSITORY)
    release = options.release or build_release(options.images)
    checks = CHECKS[:1] + [check for check in CHECKS[1:] if any(word in check.__name__ for word in options.only or [""])]
    failed = 0
    for version in options.debian or SUITES:
        image = options.images.resolve() / SUITES[version]
        if not (image / "disk.img").exists():
            subprocess.run([HERE / "build-image.sh", SUITES[version], image], check=True)
        print(f"== Debian {version}", flush=True)
        failed += examine(image, archive.resolve(), release.resolve(), checks)
    print(f"{failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
