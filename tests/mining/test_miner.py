import bz2
from pathlib import Path

import pytest

DUMP = """<mediawiki xmlns="http://www.mediawiki.org/xml/export-0.10/"><page><title>a</title><revision>
<text>'''[[新潟県]]'''（にいがたけん）&lt;ref&gt;注&lt;/ref&gt;の{{読み仮名|長岡市|ながおかし}}</text>
</revision></page></mediawiki>"""


def mined(run, data, name="a.txt", *options):
    Path(name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return [row.split("\t")[:2] for row in run("mine", name, *options).splitlines()]


@pytest.mark.parametrize(
    ("text", "pairs"),
    [
        ("北にある新潟県（にいがたけん）は", [["新潟県", "にいがたけん"]]),
        ("名取市立館腰（たてこし）小学校", [["館腰", "たてこし"]]),
        ("夏目 漱石（なつめ そうせき、1867年 - ）", [["夏目漱石", "なつめそうせき"]]),
        ("目が醒（さ）めた", [["醒めた", "さめた"]]),
        ("一力亭（うどん）", []),
        ("長い｜夕暮れ《ゆうぐれ》の蜻蛉《とんぼ》", [["夕暮れ", "ゆうぐれ"], ["蜻蛉", "とんぼ"]]),
        ("<p><ruby>漢<rp>(</rp><rt>かん</rt><rp>)</rp>字<rt>じ</rt></ruby></p>", [["漢字", "かんじ"]]),
    ],
)
def test_finds_words_and_rejects_glosses(run, text, pairs):
    assert mined(run, text) == pairs


def test_streams_a_packed_dump(run):
    assert mined(run, bz2.compress(DUMP.encode()), "a.xml.bz2") == [
        ["新潟県", "にいがたけん"],
        ["長岡市", "ながおかし"],
    ]


def test_a_cut_dump_is_refused(refused):
    Path("a.xml").write_text(DUMP[:-10], encoding="utf-8")
    assert "a.xml, line 3" in refused("mine", "a.xml")


def test_repeats_are_counted_and_the_output_is_a_dictionary(run):
    mined(run, "上野（うわの）。上野（うわの）", "a.txt", "--counts", "-o", "pairs.tsv")
    assert Path("pairs.tsv").read_text(encoding="utf-8").endswith("\t2\n")
    assert run("predict", "-w", "上野", "--dict", "pairs.tsv").startswith("上野\tうわの")
