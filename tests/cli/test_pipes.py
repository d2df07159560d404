import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from yomiseq import YomiseqError
from yomiseq.files import pipes

COMMAND = [sys.executable, "-m", "yomiseq"]


@pytest.mark.parametrize(
    ("command", "lines"),
    [
        ("predict", ["佐藤", "鈴木"]),
        ("predict --column 氏名 -o /dev/stdout", ["id,氏名", "1,佐藤", "2,鈴木"]),
        ("read --engine ngram", ["山", "川"]),
        ("check", ["佐藤\tさとう", "鈴木\tすずき"]),
    ],
)
def test_each_line_is_answered_while_the_pipe_is_open(command, lines):
    with subprocess.Popen([*COMMAND, *command.split()], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        watchdog = threading.Timer(60, process.kill)
        watchdog.start()
        answers = []
        for line in lines:
            os.write(process.stdin.fileno(), f"{line}\n".encode())
            answers.append(process.stdout.readline().decode())
        watchdog.cancel()
    assert process.returncode == 0
    assert all(answer.strip() for answer in answers) and len(set(answers)) == len(lines)


def test_an_error_ends_the_command_while_the_pipe_is_open():
    with subprocess.Popen([*COMMAND, "predict"], stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        os.write(process.stdin.fileno(), "山".encode() * 300 + b"\n")
        assert process.wait(60) == 1
        assert len(process.stderr.readlines()) == 1


def test_flowing_input_goes_in_whole_batches(monkeypatch):
    monkeypatch.setattr(pipes, "_PAUSE", 0.1)
    found = list(pipes.input_batches(range(25), [Path(os.devnull)], 10))
    assert found == [[*range(10)], [*range(10, 20)], [*range(20, 25)]]


def test_a_pause_ends_a_sample_and_loses_nothing(monkeypatch):
    monkeypatch.setattr(pipes, "_PATIENCE", 0.01)
    resumed = threading.Event()

    def items():
        yield 0
        resumed.wait()
        yield from range(1, 6)
        raise YomiseqError("the end")

    sample, everything = pipes.take_sample(items(), Path(os.devnull), 3)
    resumed.set()
    assert (sample, [next(everything) for _ in range(6)]) == ([0], [*range(6)])
    with pytest.raises(YomiseqError):
        next(everything)


@pytest.mark.parametrize("name", ["/dev/fd/{}", "link"])
def test_an_open_file_is_appended_to(run, name):
    Path("log").write_bytes(b"before\n")
    with Path("log").open("ab") as log:
        Path("link").symlink_to(f"/dev/fd/{log.fileno()}")
        run("predict", "-w", "佐藤", "-o", name.format(log.fileno()))
    assert Path("log").read_text(encoding="utf-8").startswith("before\n佐藤\tさとう")


def test_help_survives_a_western_console():
    out = subprocess.check_output([*COMMAND, "predict", "--help"], env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert "名簿" in out.decode()
