import io
import tarfile
from itertools import product

import pytest

from yomiseq.checking.checker import TREES, Checker
from yomiseq.corpus.split import split_of
from yomiseq.models.folder import open_folder
from yomiseq.models.trees import Trees
from yomiseq.sentences.context import load_choices
from yomiseq.sentences.ngram import load_entries
from yomiseq.training.inputs import open_word_model
from yomiseq.training.text.corpora import ruby_sentences, without_ruby

SOUNDS = dict(zip("山川田中森石村松高", "やま かわ た なか もり いし むら まつ たか".split(), strict=True))
KANJIDIC = (
    '<kanjidic2><character><literal>山</literal><reading r_type="ja_on">ヤマ</reading>'
    '<reading r_type="ja_on">セン</reading></character></kanjidic2>'
)


def write(path, lines):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")


def pairs_of(split):
    words = ("".join(kanji) for kanji in product(SOUNDS, repeat=4))
    return [(word, "".join(map(SOUNDS.get, word))) for word in words if split_of(word) == split]


def write_works(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    with tarfile.open(path, "w:gz") as archive:
        member = tarfile.TarInfo("works/1.txt")
        member.size = len(text.encode())
        archive.addfile(member, io.BytesIO(text.encode()))


@pytest.fixture
def base(fixtures):
    return f"base={fixtures / 'format-1' / 'ngram'}"


@pytest.fixture
def checker(run, base, tmp_path):
    write(tmp_path / "資料/words/wikidata-dev.tsv", map("\t".join, pairs_of("dev")))
    run("train", "preset=checker", "data.root=資料", base, "checker.boosting.min_samples_leaf=5", "out=判定")
    return tmp_path / "判定"


def test_the_checker_tells_true_pairs_from_false(checker, fixtures):
    model = open_word_model(fixtures / "format-1" / "ngram")
    built = Checker(model.predictor, model.units, None, None, Trees.load(open_folder(checker).file(TREES)))
    true, false = built.scores([("森松石村", "もりまついしむら"), ("森松石村", "たかやまなかかわ")])
    assert false < 0.5 < true


def test_mining_with_a_built_checker_keeps_true_training_pairs(run, base, checker, tmp_path):
    first, second, third = pairs_of("train")[1000:4000:1000]
    glossed = [first, pairs_of("dev")[0], pairs_of("test")[0], (third[0], "うどん"), ("森", "もり")]
    write(tmp_path / "raw.tsv", [f"a\t1\t{word}（{reading}）がある。" for word, reading in glossed])
    write_works(tmp_path / "data/text/aozora.tar.gz", "その{}《{}》へ行く。".format(*second))
    run("train", "preset=mined", base, f"data.checker={checker}", "data.raw=raw.tsv", "mined.threshold=0.5")
    assert (tmp_path / "mined.tsv").read_text("utf-8").splitlines() == ["\t".join(first), "\t".join(second)]


def test_the_text_model_learns_from_each_kind_of_source(run, base, tmp_path):
    write(tmp_path / "marked.tsv", ["1\tあの{方/かた}です。", "2\tこちらの{方/ほう}がいい。"] * 5)
    write(tmp_path / "spoken.tsv", ["1\t川は長い。\tかわわながい", "2\t山と川と森と石。\tぬ"])
    write(tmp_path / "raw.txt", ["学校へ行く。"])
    write(tmp_path / "edict", ["食べる [たべる] /(v1) to eat/(P)/"])
    write(tmp_path / "kanjidic.xml", [KANJIDIC])
    write_works(tmp_path / "data/text/aozora.tar.gz", "電車《でんしゃ》に乗る。")
    files = ["sentences=marked.tsv", "pronounced=spoken.tsv", "raw=raw.txt", "edict=edict", "kanjidic=kanjidic.xml"]
    run("train", "preset=text", base, *(f"data.{file}" for file in files))

    folder = open_folder(tmp_path / "text")
    choices, entries = load_choices(folder), load_entries(folder)
    assert folder.details == {"sentences": 11}  # No labels fit the second spoken sentence.
    assert choices.on_readings == {"山": "やま"}
    assert choices.words["方"]["かた"]["r です"] > 0
    assert {"学校", "電車", "食べる", "食べ"} <= set(entries.bodies)
    assert {entries.bodies["方"][0], *entries.exceptions["方"].values()} == {"かた", "ほう"}


def test_ruby_becomes_marks():
    line = "前の文。その｜お山《おやま》の森《もり》［＃傍点］だ。※川《かわ》だ。"
    assert list(ruby_sentences([line])) == ["その{お山/おやま}の{森/もり}だ。"]
    assert without_ruby(line) == "前の文。そのお山の森だ。※川だ。"


def test_a_source_that_the_data_directory_lacks_is_named(run, base, tmp_path, caplog):
    write(tmp_path / "data/words/jawiki-dev.tsv", map("\t".join, pairs_of("dev")))
    run("train", "preset=checker", base)
    assert "wikidata-dev.tsv is missing, and is left out" in caplog.text


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("preset=checker", "data.root=DIR"),
        ("preset=checker data.in_use=absent.tsv", "absent.tsv: no such file"),
        ("preset=checker data.in_use=one.tsv", "needs 20 pairs of the dev split"),
        ("preset=mined data.raw=one.tsv", "no pair was found"),
        ("preset=mined data.raw=one.tsv out=one.tsv", "is also an input"),
        ("preset=mined data.ruby=one.tsv", "not a whole tar archive"),
        ("preset=text data.pronounced=one.tsv data.edict=null data.kanjidic=null", "one.tsv, line 1: expected id"),
        ("preset=text data.sentences=one.tsv data.edict=null data.kanjidic=null", "need {word/reading} marks"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(run, base, tmp_path, options, cause):
    write(tmp_path / "one.tsv", ["山田\tやまだ"])
    assert cause in run("train", base, *options.split(), status=1).splitlines()[-1]
    assert [path.name for path in tmp_path.iterdir()] == ["one.tsv"]


def test_a_model_of_another_type_is_not_replaced(refused, checker):
    assert "holds a checker model" in refused("train", "preset=text", f"out={checker}")
