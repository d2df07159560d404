import json
from pathlib import Path

import pytest

from yomiseq import Reader
from yomiseq.japanese.normalise import normalise
from yomiseq.sentences import text as running_text
from yomiseq.sentences.context import ContextEngine

ANY_ENGINE = """
見えますか？>みえますか？ 寿司🍣が好き>すし🍣がすき [04:30.748]雪>[04:30.748]ゆき 総代理店側は>そうだいりてんがわは
東京からニューヨークまで行きました。>とうきょうからニューヨークまでいきました。 4時に会う>よじにあう
12月24日>じゅうにがつにじゅうよっか 鉛筆を三本買う>えんぴつをさんぼんかう 2ヶ月>にかげつ 十一人>じゅういちにん
3,300円>さんぜんさんびゃくえん 一人で行く>ひとりでいく 1.5倍>いってんごばい 4月1日>しがつついたち 何百本>なんびゃっぽん
v1.2とA-12と03-1234-5678>v1.2とA-12と03-1234-5678 ｶﾀｶﾅと山>ｶﾀｶﾅとやま 五十嵐さん>いがらしさん
"""
IN_CONTEXT = """
冷たい風が吹く>つめたいかぜがふく そんな風に言う>そんなふうにいう 仕事の最中だ>しごとのさいちゅうだ
三本>さんぼん 千代は来た>ちよはきた 九分九厘>くぶくりん
会議を行った>かいぎをおこなった 学校に行った>がっこうにいった
"""


@pytest.mark.parametrize("engine", ["ngram", "context"])
@pytest.mark.parametrize(("text", "reading"), [case.split(">") for case in ANY_ENGINE.split()])
def test_only_kanji_and_numbers_change(reader, engine, text, reading):
    assert reader.read(text, engine=engine).reading == reading


@pytest.mark.parametrize(("text", "reading"), [case.split(">") for case in IN_CONTEXT.split()])
def test_context_chooses_the_reading(reader, text, reading):
    assert reader.read(text, engine="context").reading == reading


def test_an_unwritten_no_is_said_once(reader):
    assert not any("のの" in found.reading for found in reader.read_many(["天鈿女命を祀る", "遠江国守", "彦人皇子は"]))


def test_a_count_before_an_honorific_is_a_name(reader):
    assert reader.read("三本さん", engine="context").reading.endswith("もとさん")


def test_the_short_cut_skips_only_what_normalising_would_leave():
    prose = "".join(filter(running_text._USUAL_PROSE.fullmatch, map(chr, range(0x10000))))
    assert normalise(prose, repeats=False).text == prose


def test_skipping_the_words_without_a_choice_changes_no_reading(monkeypatch):
    texts = ["昨日、新しい図書館で古い雑誌を読んだ。", "完全五度の音程と管弦楽法を学ぶ", "東京都中央区日本橋浜町へ"]
    skipping = [found.segments for found in Reader().read_many(texts, engine="context")]
    monkeypatch.setattr(ContextEngine, "_has_choice", lambda self, token: True)
    assert [found.segments for found in Reader().read_many(texts, engine="context")] == skipping


def test_a_long_address_is_cut_by_kanji(reader):
    found = reader.read("神奈川県鎌倉市", engine="context")
    assert [segment.reading for segment in found.segments][-4:] == ["けん", "かま", "くら", "し"]


def test_digits_can_be_kept(reader):
    assert reader.read("3本と三本", keep_digits=True).reading == "3ぼんとさんぼん"


def test_romaji_has_words_and_spoken_particles(reader):
    assert reader.read("彼は東京へ行った").to("hepburn") == "kare wa tōkyō e itta"


@pytest.mark.parametrize("engine", ["ngram", "context"])
def test_a_line_of_any_length_is_read_whole(reader, engine):
    assert reader.read("山を見て" * 8000, engine=engine).reading == "やまをみて" * 8000


def test_files_are_read_line_for_line(run):
    Path("a.txt").write_bytes("山と川\r\n\r\n\t<空>\r\n".encode("cp932"))
    assert run("read", "a.txt") == "やまとかわ\n\n\t<そら>\n"
    assert "&lt;<ruby>空" in run("read", "a.txt", "--format", "html")
    assert json.loads(run("read", "-t", "あの山", "--format", "jsonl"))["segments"][-1] == ["山", "やま", 2, 3]


def test_without_the_extra_auto_says_so_once(monkeypatch, caplog):
    monkeypatch.setattr(running_text, "has_extra", lambda extra: False)
    running_text.best_engine.cache_clear()
    engines = [running_text.best_engine() for _ in range(2)]
    running_text.best_engine.cache_clear()
    assert engines == ["ngram", "ngram"]
    assert caplog.text.count("text extra") == 1
