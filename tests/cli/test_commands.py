import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from yomiseq import errors

COMMAND = [sys.executable, "-m", "yomiseq"]
PIPES = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)


def test_each_line_of_standard_input_gets_a_row():
    out = subprocess.check_output([*COMMAND, "predict"], input="佐藤\n\n佐藤\n".encode()).decode()
    assert [row.split("\t")[:2] for row in out.splitlines()] == [["佐藤", "さとう"], ["", ""], ["佐藤", "さとう"]]


def test_jsonl_keeps_its_fields(run):
    found = json.loads(run("predict", "-w", "髙橋", "--format", "jsonl", "--nbest", "2"))
    assert (found["word"], len(found["readings"])) == ("髙橋", 2)
    assert found["readings"][0] | {"confidence": 1} == {
        "reading": "たかはし",
        "confidence": 1,
        "source": "lexicon",
        "segments": [["髙", "たか"], ["橋", "はし"]],
        "parts": [["髙橋", "たかはし", "other"]],
    }


@pytest.mark.parametrize(
    ("options", "reading"),
    [("--to katakana", "サトウ"), ("--to romaji", "satō"), ("--romaji passport", "SATO"), ("--no-lexicon", "さとう")],
)
def test_options_shape_the_reading(run, options, reading):
    assert run("predict", "-w", "佐藤", *options.split()).split("\t")[1] == reading


@pytest.mark.parametrize("name", "predict read check mine align train eval export info".split())
def test_help_has_examples(run, name):
    assert f"examples:\n  yomiseq {name}" in run(name, "--help")


@pytest.mark.parametrize("name", "predict read check mine align eval".split())
def test_a_missing_file_is_named(refused, name):
    assert "none.tsv" in refused(name, "none.tsv")


def test_an_unknown_option_gets_one_line(refused):
    assert "--fast" in refused("predict", "--fast", status=2)


def test_an_argument_survives_an_ascii_locale(run):
    assert run("predict", "-w", "佐藤".encode().decode("ascii", "surrogateescape")).startswith("佐藤\tさとう")


@pytest.mark.parametrize("name", ["check", "eval", "align"])
def test_swapped_columns_are_refused(refused, name):
    Path("a.tsv").write_text("さとう\t佐藤\nやまだ\t山田\n", encoding="utf-8")
    assert "a.tsv has the readings first" in refused(name, "a.tsv")


def test_a_long_word_points_to_read(refused):
    Path("a.txt").write_text("山\n" + "山" * 300, encoding="utf-8")
    line = refused("predict", "a.txt")
    assert "a.txt, line 2" in line and "yomiseq read" in line


@pytest.mark.parametrize(
    ("command", "extra"), [("train", "train"), ("align", "align"), ("read -t 山 --engine context", "text")]
)
def test_a_missing_extra_is_named(refused, monkeypatch, command, extra):
    monkeypatch.setattr(errors, "find_spec", lambda name: None)
    assert f"'.[{extra}]'" in refused(*command.split())


@pytest.mark.parametrize("lost", ["\ue000", "〓"])
def test_what_cannot_be_read_gets_no_confidence(run, lost):
    word = f"山{lost}橋"
    Path("a.tsv").write_text(f"{word}\tやまはし\n", encoding="utf-8")
    Path("a.txt").write_text(f"{word}（やまはし）、{lost}田（た）", encoding="utf-8")
    assert run("predict", "-w", f"{lost} 太郎", "--kind", "person").endswith("\t0.0000\n")
    assert run("predict", "a.tsv", "--column", "1").endswith("\t0.0000\n")
    assert run("check", "a.tsv").endswith("\t0.0000\tdoubtful\n")
    assert lost not in run("mine", "a.txt")


def test_info_describes_the_model(run):
    assert "type            transducer" in run("info")


@pytest.mark.parametrize("ending", ["closed pipe", "interrupt"])
def test_ends_quietly(tmp_path, ending):
    (tmp_path / "a.txt").write_text("山田\n" * 100_000, encoding="utf-8")
    with subprocess.Popen(
        [*COMMAND, "predict", tmp_path / "a.txt"],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A background job inherits SIG_IGN.
        **PIPES,
    ) as process:
        process.stdout.readline()
        if ending == "interrupt":
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        process.stdout.close()
        assert process.stderr.read() == b""
        assert process.wait() == (130 if ending == "interrupt" else 141)
