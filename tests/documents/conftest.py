import io
import re
import zipfile

import pytest

from yomiseq import add_furigana


@pytest.fixture(scope="session")
def marked(reader, tmp_path_factory):
    """Add furigana to bytes or text, as a file with this suffix, and give the same back."""
    folder = tmp_path_factory.mktemp("documents")

    def marked(suffix, content, **options):
        source, out = folder / f"in.{suffix}", folder / f"out.{suffix}"
        source.write_bytes(content if isinstance(content, bytes) else content.encode())
        add_furigana(source, out, **{"reader": reader} | options)
        return out.read_bytes() if isinstance(content, bytes) else out.read_bytes().decode()

    return marked


@pytest.fixture(scope="session")
def brief():
    """Added ruby as {base|reading}, so that a test can be read."""
    return lambda text: re.sub(r"<ruby>([^<]+)<rp>\(</rp><rt>([^<]*)</rt><rp>\)</rp></ruby>", r"{\1|\2}", text)


@pytest.fixture(scope="session")
def zipped():
    def zipped(parts):
        with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
            for name, content in parts.items():
                archive.writestr(name, content, zipfile.ZIP_STORED if name == "mimetype" else zipfile.ZIP_DEFLATED)
        return data.getvalue()

    return zipped


@pytest.fixture(scope="session")
def unzipped():
    def unzipped(data):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return {name: archive.read(name).decode() for name in archive.namelist()}

    return unzipped
