import pytest

from yomiseq.files.ruby import ruby

SEGMENTS = [("渡", "わた"), ("り", "り"), ("鳥", "どり")]


@pytest.mark.parametrize(
    ("notation", "expected"),
    [
        ("html", "<ruby>渡<rp>(</rp><rt>わた</rt><rp>)</rp></ruby>り<ruby>鳥<rp>(</rp><rt>どり</rt><rp>)</rp></ruby>"),
        ("aozora", "｜渡《わた》り｜鳥《どり》"),
        ("anki", "渡[わた]り 鳥[どり]"),
    ],
)
def test_only_kanji_get_ruby(notation, expected):
    assert ruby(SEGMENTS, notation) == expected


@pytest.mark.parametrize(("notation", "markup"), [("html", "<b>"), ("anki", "<b>"), ("anki", "[a]"), ("aozora", "《")])
def test_text_never_becomes_markup(notation, markup):
    assert markup not in ruby([(markup, markup)], notation)
