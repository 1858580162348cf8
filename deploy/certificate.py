"""A server's certificate and its key."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

from deploy.folder import DataFolder, write_private


@dataclass(frozen=True)
class Certificate:
    chain: Path
    key: Path

    @classmethod
    def in_use(cls, folder: DataFolder) -> Self:
        """The copy that the running service has."""
        return cls(folder.run / "certificate.pem", folder.run / "key.pem")

    def copy_into(self, folder: DataFolder) -> Self:
        """A part that restarts while the originals are being renewed must still match the others' pin."""
        copy = self.in_use(folder)
        for original, file in ((self.chain, copy.chain), (self.key, copy.key)):
            write_private(file, original.read_text(encoding="utf-8-sig", errors="replace"))
        return copy

    def erase(self) -> None:
        self.chain.unlink(missing_ok=True)
        self.key.unlink(missing_ok=True)
