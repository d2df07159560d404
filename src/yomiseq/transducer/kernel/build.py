"""Compile the kernel. Run as a script, this builds it in place.

The wheel's build runs this file before yomiseq is installed, so it imports nothing of yomiseq.
"""

import os
import sys
import zlib
from collections.abc import Sequence
from pathlib import Path

SOURCES = Path(__file__).resolve().parent
LIBRARY = "_compiled.abi3.so"


class BuildError(Exception):
    """There is no compiler, or it failed."""


def source_stamp() -> int:
    """A checksum of the C files. It is compiled in, so that a library from other sources is never used."""
    return zlib.crc32(b"".join(path.read_bytes() for path in sorted(SOURCES.glob("*.[ch]"))))


def build(folder: Path = SOURCES, flags: Sequence[str] = ()) -> Path:
    """Put the library in `folder`. It needs GCC or Clang, as `cc` or in $CC, and Python's headers."""
    import shlex  # Every start of yomiseq asks for the stamp, and should not pay for these.
    import subprocess
    import sysconfig
    import tempfile

    if os.name != "posix":
        raise BuildError("the kernel is not built on Windows")
    compiler = shlex.split(os.environ.get("CC") or "cc")
    linking = ["-bundle", "-undefined", "dynamic_lookup"] if sys.platform == "darwin" else ["-shared"]
    options = ["-std=gnu11", "-O2", "-ftree-vectorize", "-fno-math-errno", "-fPIC", "-fvisibility=hidden", *linking]
    options += [f"-I{sysconfig.get_path('include')}", f"-DSOURCE_STAMP={source_stamp()}u", *flags]
    # A running process may have the old library mapped, so the new one takes its name and does not overwrite it.
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        new = Path(scratch, LIBRARY)
        command = [*compiler, *options, *map(str, sorted(SOURCES.glob("*.c"))), "-lm", "-o", str(new)]
        try:
            result = subprocess.run(command, capture_output=True, text=True, errors="replace")
        except OSError as error:
            raise BuildError(f"cannot run the C compiler {compiler[0]}: {error.strerror}") from None
        if result.returncode:
            raise BuildError(f"{compiler[0]} failed:\n{result.stderr}")
        return new.replace(folder / LIBRARY)


if __name__ == "__main__":
    try:
        print(build())
    except (BuildError, OSError) as error:
        sys.exit(f"error: {error}")
