"""A model built from made-up people, in which each thing that the lexicon knows has a telling case."""

import random
from pathlib import Path

import pytest

from yomiseq import Reader
from yomiseq.cli.main import main
from yomiseq.corpus.pairs import Example
from yomiseq.corpus.split import split_of
from yomiseq.lexicon.fitted import Fitted
from yomiseq.models.protocol import Candidate
from yomiseq.training.lexicon import building
from yomiseq.training.lexicon.bearers import count_bearers
from yomiseq.training.lexicon.choices import choice_or_none, fit_weights

SURNAME_KANJI = dict(zip("山川田森石村松野", "やま かわ た もり いし むら まつ の".split(), strict=True))
SURNAMES = {a + b: x + y for a, x in SURNAME_KANJI.items() for b, y in SURNAME_KANJI.items() if a != b}
SURNAMES |= {"森": "もり", "森田": "もりた"}
GIVEN = {
    "裕子": ["ゆうこ"] * 4 + ["ひろこ"],
    "太郎": ["たろう"],
    "花子": ["はなこ"],
    "誠": ["まこと"],
    "田鶴子": ["たづこ"],
}
HELD_OUT = next(word for code in range(0x4E00, 0x9000) if split_of(word := "山" + chr(code)) == "test")


def write(path, rows):
    path.write_text("".join("\t".join(map(str, row)) + "\n" for row in rows), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def options(tmp_path_factory):
    folder, chance = tmp_path_factory.mktemp("people"), random.Random(0)
    people = [(*surname, name, chance.choice(own)) for surname in SURNAMES.items() for name, own in GIVEN.items()]
    names = [f"{word} [{kana}] /(s) a/" for word, kana in SURNAMES.items()]
    names += [f"{word} [{kana}] /(g) a/" for word, own in GIVEN.items() for kana in sorted(set(own))]
    words = ["日本 [にほん] /(n) a/", "日本 [ひのもと] /(ok) (n) a/"]
    words += [f"{HELD_OUT} [やまか] /(n) a/(P)/", f"{HELD_OUT} [やまき] /(n) a/"]
    sources = {
        "enamdict": [[line] for line in names],
        "edict": [[line] for line in words],
        "full_names": [(a + b, x + y, "person") for a, x, b, y in people],
        "people": [(f"{a} {b}", f"{x} {y}") for a, x, b, y in people],
        "evidence": [("日本", "ひのもと", "", 9)],
        "companies": [("大和", "だいわ", "company", 9), ("大和", "やまと", "company", 2)],
        "places": [("大和", "やまと", "place", 5), ("大和", "おおわ", "place", 1), (HELD_OUT, "やまか", "place", 50)],
    }
    return [f"data.{key}={write(folder / f'{key}.tsv', rows)}" for key, rows in sources.items()]


@pytest.fixture(scope="module")
def model(options, tmp_path_factory):
    out = tmp_path_factory.mktemp("people") / "model"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(building, "ENOUGH_NAMES", 10)
        assert main(["train", "model=ngram", "aligner=joint", *options, f"out={out}"]) == 0
    return Reader(out)


def test_a_name_is_read_as_most_of_its_bearers_read_it(model):
    first, second, *_ = model.predict("裕子", kind="given", nbest=3)
    assert (first.reading, second.reading) == ("ゆうこ", "ひろこ")
    assert first.confidence == pytest.approx(0.8, abs=0.12)


@pytest.mark.parametrize(("surname", "given"), [("森", "田鶴子"), ("森田", "花子"), ("森田", "誠"), ("森", "誠")])
def test_a_full_name_is_cut_as_it_is_read_and_a_space_changes_nothing(model, surname, given):
    (joined,), (spaced,) = (model.predict(space.join([surname, given]), kind="person") for space in ("", " "))
    assert [part.text for part in joined.parts] == [surname, given]
    assert spaced.reading == f"{SURNAMES[surname]} {GIVEN[given][0]}"
    assert joined.reading == spaced.reading.replace(" ", "")


def test_a_given_name_that_could_be_cut_is_no_bearer_of_a_surname():
    chi, eko = (("千", "ち"),), (("恵", "え"), ("子", "こ"))
    examples = [Example(chi, "surname"), Example(eko, "given"), Example(chi + eko)]
    assert ("surname", "千") in count_bearers(examples)
    assert not count_bearers([*examples, Example(chi + eko, "given")])


def test_firms_and_places_are_each_ranked_by_their_own_number(model):
    assert [model("大和", kind=kind) for kind in ("company", "place", "address")] == ["だいわ", "やまと", "やまと"]


def test_an_outdated_reading_comes_last_however_much_it_is_used(model):
    assert [entry.kana[0][0] for entry in model._lexicon.lookup("日本")] == ["に", "ひ"]


def test_no_use_of_a_held_out_word_reaches_its_ranking(model):
    first, second = model._lexicon.lookup(HELD_OUT)
    assert first.confidence == second.confidence


def test_a_twin_of_a_held_out_word_stays_out_of_training(run):
    word = next(word for code in range(0x4E00, 0x9000) if split_of(word := "髙" + chr(code)) == "test")
    twin = word.replace("髙", "高")
    write(Path("pairs.tsv"), [(twin, "たかぬ"), ("高山", "たかやま")])
    write(Path("test.tsv"), [(word, "たかぬ")])
    run("train", "model=ngram", "data.files=pairs.tsv", "data.test=test.tsv", "out=model")
    assert Reader("model")(twin) == "たかぬ"
    assert Reader("model", lexicon=False).predict(twin)[0].confidence == 0


def test_a_source_that_gives_nothing_is_an_error(refused):
    Path("edict").write_text("not a dictionary\n")
    assert "edict gives no pairs" in refused("train", "model=ngram", "data.edict=edict")


def test_fitting_finds_the_odds_that_the_choices_show():
    choices = [choice_or_none([{"always": 1.0}], [n % 4 > 0], {}) for n in range(400)]
    assert fit_weights(choices, {}, pull=0.0)["always"] == pytest.approx(1.0986, abs=1e-3)


@pytest.mark.parametrize("shift", [-3.0, 3.0])
def test_calibrated_readings_keep_their_order_and_sum_to_one_at_most(shift):
    candidates = [Candidate(["あ"], 0.5), Candidate(["い"], 0.45)]
    first, second = Fitted({"any": {"odds": 1.0, "always": shift}}, []).calibrated("any", "亜", candidates, {})
    assert (first.confidence > 0.5) == (shift > 0)
    assert second.confidence <= first.confidence <= 1 - second.confidence
