import io
import subprocess
import sys
from pathlib import Path

import pytest

import yomiseq

SUBTITLES = "1\n00:00:01,000 --> 00:00:02,000\n{}\n"


@pytest.fixture
def subtitles(run):
    Path("a.srt").write_text(SUBTITLES.format("学校と東京と山"), encoding="utf-8")
    return "a.srt"


def test_options_reach_the_document(run, subtitles):
    Path("known.txt").write_text("# 学校\n山、川\n", encoding="cp932")
    Path("dict.tsv").write_text("東京\tとんきん\n", encoding="utf-8")
    out = run("furigana", subtitles, "--known", "known.txt", "--dict", "dict.tsv", "--to", "katakana")
    assert out == SUBTITLES.format("学校（ガッコウ）と東京（トンキン）と山")


def test_standard_input(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("学校".encode())))
    assert run("furigana", "-", "--format", "text") == "｜学校《がっこう》"


def test_the_count_and_a_list_that_serves_as_a_dictionary(run, caplog):
    Path("a.txt").write_text("本気《マジ》だ。\n本気で、本気だ。", encoding="utf-8")
    run("furigana", "a.txt", "-o", "b.txt", "--doubtful", "list.csv")
    assert "marked 2 words; 1 to check: see list.csv" in caplog.text
    listing = Path("list.csv").read_text(encoding="utf-8-sig")
    word, reading, _, alternatives, times, _ = listing.splitlines()[1].split(",")
    assert (word, reading, alternatives.split()[0], times) == ("本気", "ほんき", "まじ", "2")
    Path("list.csv").write_text(listing.replace("ほんき", "まじ"), encoding="utf-8")
    assert run("furigana", "a.txt", "--dict", "list.csv").count("｜本気《まじ》") == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["a.srt", "-o", "a.srt"], "also an input"),
        (["a.srt", "-o", "b.docx"], "keeps its format"),
        (["a.srt", "-o", "b.srt", "--doubtful", "a.srt"], "also an input"),
        (["a.srt", "-o", "b.srt", "--doubtful", "b.srt"], "the same file"),
        (["a.srt", "--format", "epub"], "name a file to write"),
        (["a.srt", "--format", "epub", "-o", "b.epub"], "no EPUB book"),
        (["a.srt", "--known", "none.txt", "-o", "b.srt"], "none.txt"),
    ],
)
def test_a_refusal_leaves_no_file(refused, subtitles, arguments, message):
    before = Path(subtitles).read_bytes()
    assert message in refused("furigana", *arguments)
    assert [(path.name, path.read_bytes()) for path in Path().iterdir()] == [(subtitles, before)]


def test_python_gives_the_count_and_shows_progress(subtitles, reader):
    totals = []

    def progress(paragraphs):
        totals.append(len(paragraphs))
        return paragraphs

    assert yomiseq.add_furigana(subtitles, "b.srt", reader=reader, grade=1, progress=progress).marked == 1
    assert totals == [2]


def test_importing_the_library_loads_no_format():
    code = "import sys, yomiseq; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"markdown_it", "yomiseq.documents.formats", "yomiseq.documents.marking"} & set(loaded)
