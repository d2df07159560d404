import pytest

from yomiseq.japanese.numbers import counted, number_kana, parse


@pytest.mark.parametrize(
    ("numeral", "kana"),
    [
        ("0", "ぜろ"),
        ("600", "ろっぴゃく"),
        ("8,000", "はっせん"),
        ("二〇二四", "にせんにじゅうよん"),
        ("3万5千", "さんまんごせん"),
        ("一兆", "いっちょう"),
        ("10000000", "いっせんまん"),
        ("1.05", "いってんぜろご"),
        ("0.5", "れいてんご"),
    ],
)
def test_reads_numerals(numeral, kana):
    assert number_kana(*parse(numeral)) == kana


@pytest.mark.parametrize("numeral", ["", "万", "十十", "1.2.3", "9" * 17])
def test_refuses_what_is_no_number(numeral):
    assert parse(numeral) is None


@pytest.mark.parametrize(
    ("value", "counter", "kana"),
    [
        (1, "本", "いっぽん"),
        (3, "本", "さんぼん"),
        (4, "本", "よんほん"),
        (4, "分", "よんぷん"),
        (6, "回", "ろっかい"),
        (9, "時", "くじ"),
        (2, "人", "ふたり"),
        (12, "人", "じゅうににん"),
        (20, "日", "はつか"),
        (4, "月", "しがつ"),
    ],
)
def test_numbers_and_counters_change_each_other(value, counter, kana):
    assert "".join(counted(number_kana(value), value, counter)) == kana
