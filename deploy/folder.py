"""The data folder: where things go, and files that only their owner may read."""

import os
import secrets
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class DataFolder:
    path: Path

    @property
    def stack_file(self) -> Path:
        return self.path / "stack.json"

    @property
    def run(self) -> Path:
        """What matters only while the stack is up."""
        return self.path / "run"

    def subfolder(self, name: str) -> Path:
        """A private folder inside this one. A folder that already exists keeps its permissions."""
        self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        (self.path / name).mkdir(mode=0o700, exist_ok=True)
        return self.path / name

    def has_secret(self, name: str) -> bool:
        return (self.path / "secrets" / name).exists()

    def secret(self, name: str) -> str:
        """A random value, made on first use and kept. Processes that race agree on one."""
        file = self.subfolder("secrets") / name
        if not file.exists():
            draft = _write_draft(file, secrets.token_hex(24))
            with suppress(FileExistsError):
                file.hardlink_to(draft)
            draft.unlink()
            sync_folder(file.parent)
        return file.read_text(encoding="utf-8").strip()


def write_private(file: Path, text: str) -> None:
    """Replace a file in one step, with mode 0600 from its first byte."""
    _write_draft(file, text).replace(file)


def sync_folder(folder: Path) -> None:
    """Make the names in a folder outlast a power cut."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _write_draft(file: Path, text: str) -> Path:
    descriptor, name = tempfile.mkstemp(dir=file.parent, prefix=f".{file.name}.")
    try:
        with os.fdopen(descriptor, "w", encoding="utf-8") as draft:
            draft.write(text)
            draft.flush()
            os.fsync(descriptor)
    except OSError:
        Path(name).unlink()
        raise
    return Path(name)
