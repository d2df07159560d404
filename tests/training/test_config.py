from pathlib import Path

import pytest

from yomiseq.training.config import load_config

PATHS = [
    *(
        "R&D.tsv",
        "2024_01",
        "1e3",
        "007",
        "true",
        "a,b.tsv",
        "a=b",
        "50%",
        "#1",
        "{x}",
        "[2024]名簿.tsv",
        "a b (2).tsv",
    ),
    *(
        "O'Brien.tsv",
        'say "hi"',
        "'tis",
        "C:\\data\\new\\",
        "\\\\server\\share",
        "./a//b/",
        "~$book.xlsx",
        "$HOME",
        "a*?",
    ),
]


@pytest.mark.parametrize("path", PATHS)
def test_a_path_stays_as_it_was_typed(path):
    config = load_config([f"{key}={path}" for key in ("out", "base", "data.files", "data.edict")])
    assert [config["out"], config["base"], *config["data"]["files"], config["data"]["edict"]] == [path] * 4
    assert config["work"] == f"{path}.work"


@pytest.mark.parametrize(
    ("value", "files"),
    [
        ("[R&D.tsv, 2024_01,名簿.tsv]", ["R&D.tsv", "2024_01", "名簿.tsv"]),
        ("['a,b.tsv', \"c d\",O'Brien]", ["a,b.tsv", "c d", "O'Brien"]),
        ("'a b.tsv'", ["a b.tsv"]),
        ("[${out}.tsv,${oc.env:NO_SUCH_NAME,b}]", ["model.tsv", "b"]),
        ("${out}/a&b", ["model/a&b"]),
        ("[~/a,b]", [str(Path.home() / "a"), "b"]),
        ("[]", []),
        ("null", []),
    ],
)
def test_lists_quotes_and_interpolation_keep_their_meaning(value, files):
    assert load_config([f"data.files={value}"])["data"]["files"] == files


def test_the_paths_of_any_preset_are_kept_and_other_values_parsed():
    config = load_config(["preset=checker", "data.root=~/R&D", "base=null", "data.drop_worst=0.5", "++out=1_0"])
    assert config["data"]["in_use"][0].startswith(str(Path.home() / "R&D"))
    assert (config["base"], config["data"]["drop_worst"], config["out"]) == (None, 0.5, "1_0")


def test_the_gpu_preset_is_larger_than_the_standard_one():
    gpu, standard = load_config(["preset=gpu"]), load_config([])
    assert gpu["model"]["sizes"].keys() == standard["model"]["sizes"].keys()
    assert gpu["model"]["sizes"]["width"] > standard["model"]["sizes"]["width"]
    assert gpu["trainer"]["batch"] > standard["trainer"]["batch"]
