import re

import pytest

from yomiseq import Reader

ENGINES = ["ngram", "context"]
RULES = {
    "weekdays": """
        3月3日(火・祝)>さんがつみっか(か・しゅく) 5/6（金）>5/6（きん） 月〜金の朝>げつ〜きんのあさ
        毎週火・木に>まいしゅうか・もくに 土日祝休み>どにちしゅくやすみ 水木しげる>みずきしげる
    """,
    "some and how many": """
        数千匹>すうせんびき 数十回>すうじゅっかい 数日後>すうじつご 何時から>なんじから 何分かかる>なんぷんかかる
        何色が好き>なにいろがすき 何分よろしく>なにぶんよろしく 幾千の星>いくせんのほし
    """,
    "counts": """
        六杯>ろっぱい 三十日間>さんじゅうにちかん 5、6日>ご、ろくにち 4月2、3日>しがつに、みっか 二通り>ふたとおり
        30歳代>さんじゅっさいだい 36度5分>さんじゅうろくどごぶ 1割2分>いちわりにぶ 十分後>じゅっぷんご
        先月の1日>せんげつのついたち 1日3回>いちにちさんかい 1日中>いちにちじゅう 六本木>ろっぽんぎ
        2年半ほど>にねんはんほど
    """,
    "enclosed kanji": """
        ㈱山田>かぶしきがいしゃやまだ 山田㈲の>やまだゆうげんがいしゃの 5/6㈮>5/6(きん) ㈢山>(さん)やま
        ㋃㏠>しがつついたち ㈹>(だい)
    """,
    "provinces": "安芸国の>あきのくにの 武蔵国は>むさしのくには",
    "discounts": "3割引き>さんわりびき 10％引>じゅう％びき 千円引きだ>せんえんびきだ 100円引き出す>ひゃくえんひきだす",
    "speech": """
        眠っ。>ねむっ。 冷たっ！>つめたっ！ 最高っ！>さいこうっ！ 安っぽい>やすっぽい 高ぇよ>たけぇよ
        悪ぃな>わりぃな 面白ぇ>おもしれぇ 甘えるな>あまえるな 痛ぁい>いたぁい 大ーきい>おおーきい
        東京〜大阪>とうきょう〜おおさか
    """,
    "the author's readings": """
        東（あずま）へ>あずま（あずま）へ 本気《マジ》で>まじ《マジ》で 猫（たち）が>ねこ（たち）が
        歩（ある）いた>ある（ある）いた 東京都渋谷（しぶたに）>とうきょうとしぶたに（しぶたに）
        ｜青い空《うみ》>｜うみ《うみ》 上村（かみむら、作家）>かみむら（かみむら、さっか）
    """,
    "addresses": """
        大阪市中央区道修町にある>おおさかしちゅうおうくどしょうまちにある 都市計画>としけいかく
        京都市中京区河原町通二条下る>きょうとしなかぎょうくかわらまちどおりにじょうさがる
    """,
}


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("kind", RULES)
def test_rules_hold_in_both_engines(reader, engine, kind):
    expected = dict(case.split(">") for case in RULES[kind].split())
    assert {text: reader.read(text, engine=engine).reading for text in expected} == expected


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("今夜君に話す", "こんやきみにはなす"),
        ("山田君に話す", "やまだくんにはなす"),
        ("ガリガリ君を買う", "ガリガリくんをかう"),
        ("列に入れ！", "れつにはいれ！"),
        ("塩を入れ、煮る", "しおをいれ、にる"),
        ("教室中が笑う", "きょうしつじゅうがわらう"),
        ("会議中に", "かいぎちゅうに"),
    ],
)
def test_grammar_settles_some_readings(reader, text, reading):
    assert reader.read(text, engine="context").reading == reading


@pytest.mark.parametrize(
    ("text", "reading"),
    [("十人十色だ", "じゅうにんといろだ"), ("二人三脚で", "ににんさんきゃくで"), ("二人で", "ふたりで")],
)
def test_a_word_that_starts_like_a_count_is_read_as_listed(reader, text, reading):
    assert reader.read(text, engine="context").reading == reading


def test_every_enclosed_kanji_is_read(reader):
    enclosed = "".join(map(chr, [*range(0x3220, 0x3244), *range(0x32C0, 0x32CC), *range(0x33E0, 0x33FF)]))
    assert re.fullmatch("[ぁ-ん()]+", reader.read(enclosed, engine="ngram").reading)


def test_a_listed_full_name_is_read_as_listed(reader):
    assert reader.read("棋士の羽生善治が勝った", engine="context").reading == "きしのはぶよしはるがかった"


@pytest.mark.parametrize("engine", ENGINES)
def test_the_users_dictionary_wins_over_rules_and_brackets(engine):
    reader = Reader(dictionary={"河野": "こうの", "三本": "みもと"})
    assert reader.read("三本と河野（かわの）", engine=engine).reading == "みもととこうの（かわの）"
