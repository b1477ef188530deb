"""Model files: a zip archive with `model.json`, XML and arrays in it, and never a pickle."""

import io
import json
import tempfile
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from treebank.errors import FormatError, InputError, check_version
from treebank.files import PathLike, atomic_path


def is_model(path: PathLike) -> bool:
    if not Path(path).is_file():
        return False
    with Path(path).open("rb") as file:
        return file.read(4) == b"PK\x03\x04"


def write_model(
    path: PathLike, kind: str, version: int, settings: Mapping[str, Any], members: Mapping[str, Any]
) -> None:
    """Members are text, bytes or arrays."""
    header = json.dumps({"format": f"treebank-enrich {kind}", "version": version, **settings}, ensure_ascii=False)
    with atomic_path(path) as staged, zipfile.ZipFile(staged, "w") as archive:
        for name, content in {"model.json": header, **members}.items():
            if isinstance(content, np.ndarray):
                buffer = io.BytesIO()
                np.save(buffer, content, allow_pickle=False)
                content = buffer.getvalue()
            hardly_shrinks = name.endswith(".safetensors")
            packing = zipfile.ZIP_STORED if hardly_shrinks else zipfile.ZIP_DEFLATED
            archive.writestr(zipfile.ZipInfo(name), content, packing, 3)  # undated, so bytes repeat


class ModelFile:
    def __init__(self, archive: zipfile.ZipFile, scratch: Path) -> None:
        self._scratch = scratch
        self.settings: dict[str, Any] = json.loads(archive.read("model.json"))
        self.read = archive.read

    def array(self, name: str) -> np.ndarray:
        return np.asarray(np.load(io.BytesIO(self.read(name)), allow_pickle=False))

    def path(self, name: str) -> Path:
        """A member as a file, for as long as the model is open."""
        (self._scratch / name).write_bytes(self.read(name))
        return self._scratch / name


@contextmanager
def open_model(path: PathLike, kind: str, version: int) -> Iterator[ModelFile]:
    """Whatever goes wrong in the block is reported as damage to the file."""
    if not Path(path).is_file():
        raise InputError("this is a folder, not a model." if Path(path).is_dir() else "no such file.", str(path))
    if not is_model(path):
        raise FormatError(f"this is not a model. Make one with `enrich {kind} train`.", str(path))
    try:
        with zipfile.ZipFile(path) as archive, tempfile.TemporaryDirectory(prefix="enrich-") as scratch:
            model = ModelFile(archive, Path(scratch))
            if (found := model.settings["format"].removeprefix("treebank-enrich ")) != kind:
                raise FormatError(f"this is a {found} model, and a {kind} model is needed.", str(path))
            check_version(model.settings["version"], version, str(path))
            yield model
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        LookupError,
        ValueError,
        TypeError,
        AttributeError,
        RuntimeError,
        OSError,
    ) as error:
        if isinstance(error, InputError) and error.file == str(path):
            raise
        raise FormatError(f"this {kind} model is damaged or cut short. Train it again.", str(path)) from None
