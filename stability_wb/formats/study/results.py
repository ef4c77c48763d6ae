"""The results of a study on disk, so that it can be resumed.

The file only grows: a head that describes the study, then a line for each variant. Every line is
a checksum and JSON. One that was cut short or damaged does not count, and is solved again.
"""

import hashlib
import json
import os
import sys
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

import numpy as np

from stability_wb import __version__
from stability_wb.design.study.plan import Study
from stability_wb.design.study.running import StudyResults, check_workers, solve_study
from stability_wb.design.study.solving import CriterionRecord, Solved
from stability_wb.errors import InputError
from stability_wb.files import FilePath, replacing
from stability_wb.formats.reading import reading
from stability_wb.formats.ship.writer import ShipTables
from stability_wb.formats.study.study_file import load_study
from stability_wb.geometry.mesh import Mesh

KIND = "stability-study-results"
FORMAT = 1
_LONGEST_LINE = 1 << 20
_SYNC_SECONDS = 1.0


class ChangedStudyError(InputError):
    """The stored results are those of another study."""


def results_path(study_file: FilePath) -> Path:
    return Path(study_file).with_suffix(".results")


def run_study(
    study: Study | FilePath,
    results: FilePath | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    retry_failed: bool = False,
    restart: bool = False,
) -> StudyResults:
    """Solve the variants of a study, or those that an earlier run left.

    Parameters
    ----------
    study : Study, str or path-like
        A study, or its file.
    results : str or path-like, optional
        The file of results; by default beside a study file, and for a Study there is none.
    workers : int, optional
        The number of processes; by default one a core.
    scheduler : str, optional
        The address of a Dask cluster to use instead.
    retry_failed : bool
        Solve again the variants that failed before.
    restart : bool
        Begin again. Any earlier results are kept, with '.old' added to their name.

    Returns
    -------
    StudyResults

    Raises
    ------
    InputError
        If a file cannot be read or written, the stored results are those of another study, or
        another run is writing to them.
    MissingPackageError
        With `scheduler`, if Dask's distributed is not installed.
    """
    check_workers(workers, scheduler)
    study, path = _located(study, results)
    if path is None:
        return solve_study(study, workers=workers, scheduler=scheduler)
    with _appending(path) as stream:
        if restart:
            _set_aside(stream, path)
        store = _Store(study, stream, path)
        known = [each for each in store.solved.values() if not (retry_failed and each.failure)]
        return solve_study(study, known, store.add, workers=workers, scheduler=scheduler)


def read_results(study: Study | FilePath, results: FilePath | None = None) -> StudyResults:
    """Read what is stored of a study so far, even while it runs.

    Parameters
    ----------
    study : Study, str or path-like
        A study, or its file.
    results : str or path-like, optional
        The file of results; by default beside a study file, and for a Study there is none.

    Returns
    -------
    StudyResults
        Empty if nothing is stored.

    Raises
    ------
    InputError
        If a file cannot be read, or the stored results are those of another study.
    """
    study, path = _located(study, results)
    if path is None or not path.exists():
        return StudyResults(study, {})
    with reading(path), path.open("rb") as stream:
        return StudyResults(study, _Store(study, stream, path).solved)


def _located(study: Study | FilePath, results: FilePath | None) -> tuple[Study, Path | None]:
    if isinstance(study, Study):
        return study, None if results is None else Path(results)
    return load_study(study), Path(results or results_path(study))


class _Store:
    def __init__(self, study: Study, stream: IO[bytes], path: Path) -> None:
        self._study, self._stream, self._path = study, stream, path
        self._description = _description(study)
        self._synced = 0.0
        self.solved: dict[int, Solved] = {}
        first = _first_line(stream, path)
        self._begun = first.endswith(b"\n")
        self._line_ended = True
        if not self._begun:
            return
        self._check(_parsed(first))
        while line := stream.readline(_LONGEST_LINE):
            self._line_ended = line.endswith(b"\n")
            if solved := self._solved(_parsed(line)):
                self.solved[solved.number] = solved

    def add(self, solved: Solved) -> None:
        values = self._study.variants[solved.number - 1].values
        content = _line({"values": values, **vars(solved)})
        if not self._line_ended:
            content = b"\n" + content
        with _writing(self._path):
            if not self._begun:
                head = {"format": FORMAT, "release": __version__, "study": self._description}
                content = f"{KIND} ".encode() + _line(head) + content
                self._stream.truncate(0)
            self._stream.seek(0, os.SEEK_END)
            self._stream.write(content)
            self._stream.flush()
            if time.monotonic() > self._synced + _SYNC_SECONDS:
                os.fsync(self._stream.fileno())
                self._synced = time.monotonic()
        self._begun = self._line_ended = True

    def _check(self, head: Any) -> None:
        again = "restart the study"
        if not isinstance(head, dict) or not isinstance(head.get("study"), dict):
            raise ChangedStudyError(f"The first line of {self._path} is damaged: {again}.")
        if head.get("format") != FORMAT:
            raise ChangedStudyError(f"{self._path} is from a later release. Update, or {again}.")
        if changed := [k for k, now in self._description.items() if head["study"].get(k) != now]:
            raise ChangedStudyError(
                f"The study has changed since {self._path} was begun, in: {', '.join(changed)}. "
                f"Undo that, save the study under another name, or {again}."
            )

    def _solved(self, record: Any) -> Solved | None:
        try:
            values, solved = record.pop("values"), Solved(**record)
            variant = self._study.variants[solved.number - 1]
            if (variant.number, variant.values) != (solved.number, values):
                return None
            criteria = {key: CriterionRecord(*each) for key, each in solved.criteria.items()}
            lists: dict[str, Any] = {"gz": tuple(solved.gz), "floodable": tuple(solved.floodable)}
            return replace(solved, criteria=criteria, **lists)
        except (AttributeError, LookupError, TypeError):
            return None


def _first_line(stream: IO[bytes], path: Path) -> bytes:
    """Without the file's mark. A file that lacks this is not ours to write to."""
    stream.seek(0)
    line = stream.readline(_LONGEST_LINE).removeprefix(b"\xef\xbb\xbf")
    mark = f"{KIND} ".encode()
    if not (line.startswith(mark) or mark.startswith(line)):
        raise InputError(f"{path} does not hold the results of a study. Choose another name.")
    return line[len(mark) :]


def _line(record: dict[str, Any]) -> bytes:
    text = json.dumps(record, separators=(",", ":")).encode()
    return b"%08x %s\n" % (zlib.crc32(text), text)


def _parsed(line: bytes) -> Any:
    checksum, _, text = line.strip().partition(b" ")
    try:
        return json.loads(text) if checksum == b"%08x" % zlib.crc32(text) else None
    except (ValueError, RecursionError):
        return None


def _description(study: Study) -> dict[str, Any]:
    """All that the results depend on, as JSON gives it back."""
    parent = ShipTables(_mesh_digest).ship(study.parent)
    hull = parent["hull"]
    parent |= {"name": "", "hull": {k: hull[k] for k in ("form", "box", "mesh") if k in hull}}
    # Whole numbers are read as floats, so that 200 and 200.0 are one parent.
    numbers = json.loads(json.dumps(parent, default=np.ndarray.tolist), parse_int=float)
    digest = hashlib.sha256(json.dumps(numbers, sort_keys=True).encode()).hexdigest()
    keys = "method", "design", "runs", "held_out", "seed", "floodable", "rules", "sgisc", "modes"
    given = {"parent": digest, "parameters": {**study.factors, **study.fixed}}
    return json.loads(json.dumps(given | {key: getattr(study, key) for key in keys}))


def _mesh_digest(mesh: Mesh) -> str:
    micrometres = np.rint(1e6 * mesh.vertices)
    parts = (each.astype("<i8").tobytes() for each in (micrometres, mesh.faces))
    return hashlib.sha256(b"".join(parts)).hexdigest()


def _set_aside(stream: IO[bytes], path: Path) -> None:
    """By copying, since the file is open and locked."""
    if _first_line(stream, path):
        stream.seek(0)
        with replacing(f"{path}.old") as scratch, scratch.open("wb") as copy:
            while block := stream.read(_LONGEST_LINE):
                copy.write(block)
    with _writing(path):
        stream.truncate(0)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror or error}. Make room, or use another folder."
        ) from error


@contextmanager
def _appending(path: Path) -> Iterator[IO[bytes]]:
    """Locked against a second run. The system lets go of the lock however this process ends."""
    with _writing(path):
        stream = path.open("a+b")
    try:
        _lock(stream, path)
        yield stream
    finally:
        with _writing(path):
            stream.close()


def _lock(stream: IO[bytes], path: Path) -> None:
    try:
        if sys.platform == "win32":
            import msvcrt

            stream.seek(2**31 - 2)  # past the results, which others may then still read
            msvcrt.locking(stream.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise InputError(f"Another run is writing to {path}. Wait for it, or stop it.") from None
    except OSError:
        return  # a network folder may have no locks; the checksums still guard each line
