"""Install what a test needs from Debian's packages, or skip the test and say why."""

import fcntl
import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

CACHE = Path(os.environ.get("TIEBACK_TEST_CACHE", "/var/cache/tieback-tests"))
SERVICE_POLICY = Path("/usr/sbin/policy-rc.d")
START_NOTHING = "#!/bin/sh\n# Written by Tieback's tests while they install packages.\nexit 101\n"
SEARCH_PATH = os.pathsep.join([os.environ.get("PATH", os.defpath), "/usr/sbin", "/sbin"])


def find_program(name):
    return shutil.which(name, path=SEARCH_PATH)


def program(name, package):
    """The path of a program, after installing its package if need be."""
    if not find_program(name):
        install(package)
    return find_program(name) or pytest.skip(f"Debian's {package} has no program called {name}")


def install(package):
    with installing(package) as run, _services_held_back():
        run("apt-get", "update")
        run("apt-get", "install", "--yes", "--no-install-recommends", "-oDPkg::Lock::Timeout=300", package)
    if Path("/run/systemd/system").exists():
        # Nor should it start at the next boot. Most packages have no unit, so this may fail.
        subprocess.run(["systemctl", "disable", f"{package}.service"], capture_output=True)


def mirror(run):
    """Where this machine's own apt gets Debian from."""
    run("apt-get", "update")
    found = run("apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian").split()
    return found[0] if found else pytest.skip("apt's sources name no Debian mirror")


@contextmanager
def installing(what):
    """Give one test run at a time a `run(*command)` that skips the test when a command fails."""
    if os.geteuid() != 0 or not find_program("apt-get"):
        pytest.skip(f"{what} is missing, and installing it takes root on Debian")
    CACHE.mkdir(parents=True, exist_ok=True)
    with (CACHE / "install.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)

        def run(*command):
            done = subprocess.run(
                command,
                env=os.environ | {"PATH": SEARCH_PATH, "DEBIAN_FRONTEND": "noninteractive"},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                umask=0o022,
                pass_fds=[lock.fileno()],  # An installer that outlives its test run keeps the lock.
            )
            if done.returncode != 0:
                pytest.skip(f"could not install {what}: {done.stdout[-500:].strip()}")
            return done.stdout

        yield run


@contextmanager
def _services_held_back():
    if SERVICE_POLICY.exists() and SERVICE_POLICY.read_bytes() != START_NOTHING.encode():
        yield  # The machine's owner has a policy of their own.
        return
    SERVICE_POLICY.write_text(START_NOTHING)
    SERVICE_POLICY.chmod(0o755)
    try:
        yield
    finally:
        SERVICE_POLICY.unlink()
