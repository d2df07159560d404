import pytest
from hypothesis import given
from hypothesis import strategies as st

from yomiseq.sentences.labelled import Labelled
from yomiseq.sentences.ngram import Entries
from yomiseq.training.text.entries import add_exceptions, usual_entries


def entries_of(bodies):
    return Entries({body: ("|".join("あ" * len(body)), len(body) % 3) for body in bodies}, {})


def tilings(text, bodies):
    if not text:
        yield ()
    for size in range(1, len(text) + 1):
        if size == 1 or text[:size] in bodies:
            yield from ((text[:size], *rest) for rest in tilings(text[size:], bodies))


@given(st.sets(st.text("山川田", min_size=1, max_size=4)), st.text("山川田", max_size=9))
def test_the_best_path_equals_enumeration(bodies, text):
    entries = entries_of(bodies)
    path = [text[start:end] for start, end in entries.best_path(text)]
    assert "".join(path) == text
    best = max(sum(map(entries.weight, tiling)) for tiling in tilings(text, bodies))
    assert sum(map(entries.weight, path)) == pytest.approx(best)


def test_the_best_path_beats_the_longest_match():
    entries = entries_of(["総", "総代", "理", "店", "代理店", "側"])
    assert entries.best_path("総代理店側") == [(0, 1), (1, 4), (4, 5)]
    assert entries.longest_first("総代理店側")[0] == (0, 2)


def test_exceptions_are_learnt_from_text():
    entries = usual_entries([("風", ["かぜ"], 5)])
    sentences = [Labelled("風が", [["かぜ", "が"]])] * 9 + [Labelled("な風に", [["な", "ふう", "に"]])] * 4
    add_exceptions(entries, sentences, [1] * len(sentences), least_gain=2.5)
    assert entries.bodies["風"][0] == "かぜ"
    assert entries.exceptions == {"風": {("", "に"): "ふう"}}


def test_explain_lists_the_entries(run):
    reading, *steps = run("read", "-t", "東京の山", "--explain").splitlines()
    assert reading == "とうきょうのやま"
    assert [step.split("\t")[2] for step in steps] == ["とうきょう", "やま"]
