import os
import socket
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from yomiseq import Reader
from yomiseq.training.transducer import fitting
from yomiseq.training.transducer.fitting import Task, share_of_step

RECORDING = """
import os, sys
from yomiseq.cli.main import main
from yomiseq.training.transducer import fitting
make_batch = fitting.make_batch
def record(data, counts, pairs, random):
    print(*pairs, file=open(f"seen-{os.environ.get('LOCAL_RANK', 0)}", "a"), flush=True)
    return make_batch(data, counts, pairs, random)
fitting.make_batch = record
sys.exit(main())
"""


def accuracy(model, pairs):
    found = Reader(model, lexicon=False).predict_many(pairs)
    return np.mean([own[0].reading == reading for own, reading in zip(found, pairs.values(), strict=True)])


def test_a_model_learns_a_rule_of_context(toy_model, unseen_pairs):
    assert accuracy(toy_model, unseen_pairs) >= 0.95
    assert Reader(toy_model).predict("今日")[0].source == "lexicon"
    assert [path.name for path in toy_model.parent.iterdir()] == ["toy"]


def test_a_killed_run_resumes_and_leaves_no_half_model(run, tiny_options, unseen_pairs, monkeypatch):
    steps, training_step = [], Task.training_step

    def dying(task, batch):
        steps.append(task.global_step)
        if len(steps) == 30:
            raise MemoryError
        return training_step(task, batch)

    monkeypatch.setattr(Task, "training_step", dying)
    command = ["train", *tiny_options, "out=model", "trainer.checkpoint_seconds=0.001"]
    with pytest.raises(MemoryError):
        run(*command)
    assert [path.name for path in Path().iterdir()] == ["model.work"]
    run(*command)
    assert 25 <= steps[30] <= 29
    assert accuracy("model", unseen_pairs) >= 0.95


def test_fine_tuning_learns_new_kanji_and_keeps_the_rest(run):
    pairs = {"\U0002a6d6田": "ぬえだ", "山\U0002a6d6": "やまぬえ", "\U0002a6d6川": "ぬえかわ", "月見里花": "すだちはな"}
    Path("own.tsv").write_text("".join(f"{word}\t{kana}\n" for word, kana in pairs.items()), encoding="utf-8")
    run("train", "preset=finetune", "data.files=own.tsv", "out=model", "lexicon=false")
    assert accuracy("model", {"\U0002a6d6村": "ぬえむら", "山田太郎": "やまだたろう", "東京駅": "とうきょうえき"}) == 1


def test_processes_share_out_each_step():
    shares = [share_of_step(np.arange(100), 2, 10, rank, 3) for rank in range(3)]
    assert sorted(np.concatenate(shares)) == list(range(20, 30))


def test_two_processes_train_one_model(tmp_path, tiny_options, unseen_pairs):
    (tmp_path / "record.py").write_text(RECORDING)
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = {"MASTER_ADDR": "127.0.0.1", "MASTER_PORT": str(free.getsockname()[1]), "GLOO_SOCKET_IFNAME": "lo"}
    if sys.platform == "darwin":
        address["GLOO_SOCKET_IFNAME"] = "lo0"
    command = [sys.executable, "record.py", "train", *tiny_options, "trainer.processes=2", "trainer.device=cpu"]
    subprocess.run(command, cwd=tmp_path, env=os.environ | address, check=True, timeout=300)
    first, second = ((tmp_path / f"seen-{rank}").read_text().splitlines() for rank in (0, 1))
    assert len(first) == len(second) and len(first[0].split()) == 32
    assert len(set(first[0].split()) & set(second[0].split())) < 4  # A pair that is drawn twice may go to both.
    assert accuracy(tmp_path / "model", unseen_pairs) >= 0.95


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ("epochs=3", "epochs"),
        ("trainer.epochs=many", "whole number"),
        ("model=lstm", "transducer"),
        ("data.files=none.tsv", "none.tsv"),
        ("lexicon=true", "data.files"),
    ],
)
def test_a_bad_option_gets_one_line(refused, option, cause):
    assert cause in refused("train", option)
    assert not list(Path().iterdir())


def test_a_folder_of_other_files_is_not_replaced(refused, tiny_options):
    Path("mine").mkdir()
    Path("mine/notes.txt").touch()
    assert "not a model folder" in refused("train", *tiny_options, "out=mine")


@pytest.mark.skipif(not fitting.torch.cuda.is_available(), reason="needs a GPU")
def test_trains_on_cuda(run, tiny_options, unseen_pairs):
    run("train", *tiny_options, "trainer.device=cuda", "trainer.precision=auto")
    assert accuracy("model", unseen_pairs) >= 0.95
