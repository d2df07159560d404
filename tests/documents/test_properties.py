"""Furigana go in, nothing else changes, and a second run adds nothing: on any jumble of prose and markup."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

PROSE = "東京 学校 の は 食べた 取り扱い 今日 3本 2人 人々 館腰 さん 霞ケ関 山 。 、 「 」 a （ ） カナ".split()
PROSE += [" ", "\u3000", "\n", "\r\n", "\n\n"]
TAGS = "<b>|</b>|<p>|</P>|<br/>|<code>|</code>|&amp;|&#23665;|&|<|>|<!--山-->|<a title='山>'>|</a>".split("|")
GLOSSED = "<ruby>館腰<rt>たちこし</rt></ruby>"
ADDED_RUBY = r"<ruby></ruby>|<ruby>([^<]+)<rp>\(</rp><rt>[^<]+</rt><rp>\)</rp></ruby>"
TIMES = "00:00:01.000 --> 00:00:02.000\n"
FORMATS = {
    # The start of a file, its markup, and a pattern for what is added. An author's readings here are in katakana.
    "html": ("", [*TAGS, GLOSSED, "<script>", "</script>", "<rt>", "<![", '"'], ADDED_RUBY),
    "md": (
        "",
        [
            *TAGS,
            GLOSSED,
            *"* ** _ __ ~~ ` [ ] ](山) ![ \\ | \n|-|-|\n".split(" "),
            "\n> ",
            "\n- ",
            "\n# ",
            "\n[山]: a\n",
            "\t",
        ],
        ADDED_RUBY,
    ),
    "srt": (f"1\n{TIMES}", ["<i>", "</i>", "{\\an8}", "館腰（タチコシ）", f"\n\n2\n{TIMES}"], "()（[ぁ-ゖー]{1,}）"),
    "vtt": (
        f"WEBVTT\n\n{TIMES}",
        ["<i>", "</i>", "<v 山>", "&amp;", "<00:01.500>", "<ruby>館腰<rt>タチコシ</rt></ruby>", f"\n\n山\n{TIMES}"],
        "<ruby>([^<]+)<rt>[ぁ-ゖー]+</rt></ruby>",
    ),
    "txt": (
        "",
        ["｜", "《", "》", "《ルビ》", "館腰《タチコシ》", "［＃「山」に傍点］", "※［＃山］", "［"],
        "｜([^｜《》]+)《[ぁ-ゖー]+》",
    ),
}
ENCODINGS = ["utf-8", "utf-8-sig", "cp932", "euc_jp", "utf-16", "iso2022_jp"]
OPTIONS = st.fixed_dictionaries({}, optional={"first": st.just(True), "grade": st.integers(1, 3)})


def documents(suffix):
    start, markup, _ = FORMATS[suffix]
    pieces = st.lists(st.sampled_from(PROSE) | st.sampled_from(markup), min_size=5, max_size=30)
    # No word in hiragana stands alone in brackets, where it would pass for an added reading.
    return pieces.map(lambda pieces: start + re.sub("([（《])(?=[ぁ-ゖ])", r"\1a", "".join(pieces)))


@pytest.mark.parametrize("suffix", FORMATS)
@given(data=st.data(), encoding=st.sampled_from(ENCODINGS), options=OPTIONS)
def test_taking_out_what_was_added_gives_the_bytes_back(marked, suffix, data, encoding, options):
    original = data.draw(documents(suffix)).encode(encoding)
    out = marked(suffix, original, encoding=encoding, **options).decode(encoding)
    assert re.sub(FORMATS[suffix][2], r"\1", out).encode(encoding) == original


@pytest.mark.parametrize("suffix", FORMATS)
@given(data=st.data(), options=OPTIONS, to=st.sampled_from(["hiragana", "katakana", "hepburn"]))
def test_a_second_run_changes_nothing(marked, suffix, data, options, to):
    once = marked(suffix, data.draw(documents(suffix)), to=to, **options)
    assert marked(suffix, once, to=to, **options) == once


@given(documents("md"))
def test_markdown_renders_as_it_did(marked, text):
    render = MarkdownIt("commonmark").enable(["table", "strikethrough"]).render
    ruby = "</?ruby>|<rp>.</rp>|<rt>[^<]*</rt>"
    assert re.sub(ruby, "", render(marked("md", text))) == re.sub(ruby, "", render(text))
