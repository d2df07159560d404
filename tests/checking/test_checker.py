import json
from pathlib import Path

import numpy as np
import pytest
from sklearn.ensemble import GradientBoostingClassifier

from yomiseq import Reader
from yomiseq.models.trees import Trees


@pytest.mark.parametrize(
    ("word", "reading"),
    [
        ("山田 太郎", "やまだたろう"),
        ("山田太郎", "ヤマダ　タロウ"),
        ("服部京子", "ﾊﾂﾄﾘ ｷﾖｳｺ"),
        ("上野", "うわの"),
        ("森松川", "もりまつかわ"),
    ],
)
def test_real_readings_are_ok(reader, word, reading):
    assert reader.check(word, reading).verdict == "ok"


@pytest.mark.parametrize(
    ("word", "reading"), [("山田太郎", "すずきはなこ"), ("山田太郎", "やまだはなこ"), ("山田", "")]
)
def test_other_readings_are_wrong(reader, word, reading):
    assert reader.check(word, reading).verdict == "wrong"


@pytest.mark.parametrize(
    ("word", "reading"),
    [
        ("第１", "ﾀﾞｲ1"),
        ("第1工場", "ダイ１コウジョウ"),
        ("ＡＢＣ商事", "abcｼｮｳｼﾞ"),
        ("ＮＴＴ", "NTT"),
        ("山田Ⅲ", "やまだIII"),
    ],
)
def test_letters_match_in_any_width_and_case(reader, word, reading):
    assert reader.check(word, reading).verdict == "ok"


def test_other_letters_do_not_match(reader):
    assert reader.check("ＡＢＣ商事", "XYZショウジ").verdict == "wrong"


@pytest.mark.parametrize("lost", ["\ue000", "〓", "\ufffd", "\ud800", "\U000f0000"])
@pytest.mark.parametrize(("word", "reading"), [("?橋", "はし"), ("?橋", "たかはし"), ("?", "?"), ("橋", "?はし")])
def test_what_cannot_be_read_scores_nothing(reader, lost, word, reading):
    assert reader.check(word.replace("?", lost), reading.replace("?", lost))[:2] == (0, "doubtful")


def test_a_dictionary_can_say_how_gaiji_are_read():
    assert Reader(dictionary={"\ue000橋": "たかはし"}).check("\ue000橋 太郎", "タカハシ タロウ").verdict == "ok"


def test_jsonl_has_segments_and_the_alternative(run):
    Path("a.tsv").write_text("上野\tうわの\n", encoding="utf-8")
    found = json.loads(run("check", "a.tsv", "--format", "jsonl"))
    assert found["segments"] == [["上", "うわ"], ["野", "の"]]
    assert found["alternative"]["reading"] == "うえの"


def test_a_table_gets_a_verdict_column(run):
    Path("a.csv").write_text("番号,氏名,カナ\n1,佐藤,サトウ\n2,佐藤,スズキ\n", encoding="utf-8")
    lines = run("check", "a.csv", "--column", "氏名", "--column", "カナ").splitlines()
    assert [line.split(",")[-1] for line in lines] == ["カナ_verdict", "ok", "wrong"]


def test_stored_trees_equal_the_librarys(tmp_path):
    rows = np.random.default_rng(0).normal(size=(200, 3)).astype(np.float32)
    classifier = GradientBoostingClassifier(n_estimators=10, init="zero").fit(rows, rows[:, 0] * rows[:, 1] > 0)
    Trees.of(classifier).save(tmp_path / "trees")
    assert Trees.load(tmp_path / "trees").log_odds(rows) == pytest.approx(classifier.decision_function(rows), abs=1e-3)


@pytest.mark.parametrize(
    ("word", "reading", "verdict"),
    [
        ("㈱山田商店", "カブシキガイシャヤマダショウテン", "ok"),
        ("田中工務店（有）", "たなかこうむてん ゆうげんかいしゃ", "ok"),
        ("株式会社山田商店", "ヤマダショウテン", "ok"),
        ("㈱山田商店", "カブシキガイシャスズキコウギョウ", "wrong"),
        ("㈱山田商店", "カブシキガイシャ", "wrong"),
        ("株式会社山田商事", "ｶ)ﾔﾏﾀﾞｼﾖｳｼﾞ", "ok"),
        ("(株)ＡＢＣ企画", "ｶ)ABCｷｶｸ", "ok"),
        ("山田 太郎 様", "ヤマダ タロウ", "ok"),
        ("山田 太郎 様", "ヤマダ ハナコ", "wrong"),
        ("東京都港区六本木6-10-1", "トウキョウトミナトクロッポンギ", "ok"),
    ],
)
def test_a_cell_is_also_judged_by_its_bare_name(reader, word, reading, verdict):
    assert reader.check(word, reading).verdict == verdict
