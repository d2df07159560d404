import random
from pathlib import Path

import pytest
from hypothesis import settings

from yomiseq import Reader
from yomiseq.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

SOUNDS = dict(
    zip("山川田中森石村松高小本野", "やま かわ た なか もり いし むら まつ たか こ もと の".split(), strict=True)
)
VOICED = {"かわ": "がわ", "た": "だ"}
TINY = [
    "model.pieces=40",
    "model.sizes={width:24,hidden:24,layers:1,decoder:24,unit:8,piece:4,gate:4,slots:8}",
    "trainer.epochs=12",
    "trainer.batch=64",
    "trainer.threads=1",
    "trainer.precision=32-true",
]


@pytest.fixture(scope="session")
def reader():
    return Reader()


@pytest.fixture(scope="session")
def fixtures():
    return Path(__file__).parent / "fixtures"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run the command in an empty directory, and give what it prints."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        try:
            code = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        out, err = capsys.readouterr()
        assert code == status, err
        return err if status else out

    return run


@pytest.fixture
def refused(run):
    """Run a command that must fail with one line, and give that line."""

    def refused(*arguments, status=1):
        (line,) = run(*arguments, status=status).splitlines()
        assert line.startswith("error: ")
        return line

    return refused


@pytest.fixture(scope="session")
def toy_pairs():
    """Made-up names, in which 川 and 田 are voiced at the end."""
    chance = random.Random(0)
    words = dict.fromkeys("".join(chance.choices(list(SOUNDS), k=chance.randint(2, 4))) for _ in range(700))
    return {
        word: "".join(map(SOUNDS.get, word[:-1])) + VOICED.get(SOUNDS[word[-1]], SOUNDS[word[-1]]) for word in words
    }


@pytest.fixture(scope="session")
def unseen_pairs(toy_pairs):
    return dict(list(toy_pairs.items())[-60:])


@pytest.fixture(scope="session")
def toy_file(toy_pairs, tmp_path_factory):
    path = tmp_path_factory.mktemp("toy") / "名簿.tsv"
    rows = [*list(toy_pairs.items())[:-60], ("小山", "おやま"), ("小野", "おの"), ("今日", "きょう")]
    path.write_text("".join(f"{word}\t{reading}\n" for word, reading in rows), encoding="utf-8")
    return path


@pytest.fixture(scope="session")
def tiny_options(toy_file):
    return [f"data.files={toy_file}", *TINY]


@pytest.fixture(scope="session")
def toy_model(tiny_options, tmp_path_factory):
    out = tmp_path_factory.mktemp("model") / "toy"
    assert main(["train", *tiny_options, f"out={out}"]) == 0
    return out
