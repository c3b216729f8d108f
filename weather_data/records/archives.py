"""What a download holds, whatever its name ends in: zip, tar, gzip, bzip2 and xz are unpacked."""

import bz2
import gzip
import lzma
import shutil
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any

import numpy as np

from shipcore.errors import InputError
from shipcore.reading.files import MEGABYTE, read_bytes

MAX_UNPACKED = 200e9  # bytes, or four fifths of the free disk
MAX_MEMBERS = 20_000
_DEEPEST = 3
_STREAMS: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh": bz2, b"\xfd7zXZ": lzma}
_WORKBOOK_PARTS = {"[Content_Types].xml", "mimetype"}
_DAMAGE = (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError)


class Unpacker:
    """Unpacks into one scratch folder, which `stack` removes. Members' own paths are not used."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack, self._count, self._room = stack, 0, 0.0
        self._folder: Path | None = None

    def files(self, path: Path, label: str, depth: int = 0) -> Iterator[tuple[Path, str]]:
        """The file itself or those inside it, each with a label for messages."""
        try:
            members = self._members(path, label)
        except (*_DAMAGE, zipfile.BadZipFile, tarfile.TarError) as error:
            raise InputError(
                f"{label}: the archive cannot be unpacked ({error}). It may be cut short or "
                "locked; fetch it again."
            ) from None
        if members is None:
            yield path, label
            return
        if depth == _DEEPEST:
            raise InputError(f"{label}: archives nested over {_DEEPEST} deep. Unpack it first.")
        for member, name in members:
            if member.stat().st_size:
                yield from self.files(member, name, depth + 1)

    def _members(self, path: Path, label: str) -> list[tuple[Path, str]] | None:
        head = read_bytes(path, np.inf, first=512)
        for mark, module in _STREAMS.items():
            if head.startswith(mark):
                with module.open(path) as stream:
                    return [(self._copy(stream, label), label)]
        if head[257:262] == b"ustar":
            with tarfile.open(path) as tar:
                return [
                    (self._copy(source, label), f"{label} ({member.name})")
                    for member in tar
                    if member.isfile() and (source := tar.extractfile(member))
                ]
        if not head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            return None
        with zipfile.ZipFile(path) as archive:
            names = [n for n in archive.namelist() if n[-1:] != "/" and "__MACOSX" not in n]
            if _WORKBOOK_PARTS.intersection(names):
                return None
            return [(self._copy(archive.open(n), label), f"{label} ({n})") for n in names]

    def _copy(self, source: IO[bytes], label: str) -> Path:
        if self._folder is None:
            self._folder = Path(self._stack.enter_context(tempfile.TemporaryDirectory()))
            self._room = min(MAX_UNPACKED, 0.8 * shutil.disk_usage(self._folder).free)
        self._count += 1
        if self._count > MAX_MEMBERS:
            raise InputError(f"{label}: over {MAX_MEMBERS} files. Unpack it, and give fewer.")
        target = self._folder / str(self._count)
        with target.open("wb") as file:
            while piece := source.read(MEGABYTE):
                self._room -= len(piece)
                if self._room < 0:
                    raise InputError(
                        f"{label}: too large to unpack here. Unpack it, and give its files."
                    )
                file.write(piece)
        return target
