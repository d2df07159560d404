import gzip

import pytest

from yomiseq import YomiseqError
from yomiseq.corpus.edrdg import read_edict, read_enamdict, read_kanjidic

EDICT2 = """　？？？ /EDICT2, a header/
日本 [にほん(P);にっぽん] /(n) Japan/(P)/EntL1/
川(P);河(P);江(oK) [かわ(P);がわ(川,河);かは(江)(ok)] /(n) river/(P)/EntL2X/
温州蜜柑 [うんしゅうみかん;おんしゅうみかん(ik);ウンシュウ] /(n) satsuma/EntL3/
"""
JMDICT = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE JMdict [
<!ELEMENT JMdict (entry*)>
<!ENTITY ok "out-dated or obsolete kana usage">
<!ENTITY surname "family or surname">
<!ENTITY n SYSTEM "outside.txt">
]>
<JMdict><entry>
<k_ele><keb>川</keb><ke_pri>ichi1</ke_pri></k_ele><k_ele><keb>江</keb></k_ele>
<r_ele><reb>かわ</reb><re_pri>ichi1</re_pri></r_ele>
<r_ele><reb>かは</reb><re_restr>江</re_restr><re_inf>&ok;</re_inf></r_ele>
<r_ele><reb>リバー</reb><re_nokanji/></r_ele>
<sense><pos>&n;</pos><gloss>river &amp; stream</gloss></sense>
<trans><name_type>&surname;</name_type><name_type>&company;</name_type></trans>
</entry></JMdict>
"""


@pytest.fixture
def file(tmp_path):
    def write(data):
        (tmp_path / "source").write_bytes(data)
        return tmp_path / "source"

    return write


def described(pairs):
    return [f"{pair.word} {pair.reading} {pair.source}{' common' * bool(pair.uses)}" for pair in pairs]


def test_edict_keeps_the_marks_of_common_and_irregular_readings(file):
    text = "山 [やま] /(n) hill/(P)/\n山 [むれ] /(iK) (ok) (n) hill/\n山 [さん] /(n) mount (ok)/\nやま /(n) kana/\n"
    assert described(read_edict(file(text.encode("euc-jp")))) == [
        "山 やま edict common",
        "山 むれ irregular",
        "山 さん edict",
    ]


def test_edict2_obeys_the_restrictions_of_each_reading(file):
    assert described(read_edict(file(gzip.compress(EDICT2.encode("euc-jp")))))[:10] == [
        *("日本 にほん edict common", "日本 にっぽん edict"),
        *("川 かわ edict common", "河 かわ edict common", "江 かわ edict"),
        *("川 がわ edict", "河 がわ edict", "江 かは irregular"),
        *("温州蜜柑 うんしゅうみかん edict", "温州蜜柑 おんしゅうみかん irregular"),
    ]


def test_jmdict_obeys_them_too_and_expands_no_entity(file):
    expected = ["川 かわ edict common", "江 かわ edict", "江 かは irregular"]
    assert described(read_edict(file(JMDICT.encode()))) == expected


def test_names_give_a_pair_for_each_kind(file):
    lines = "山田 [やまだ] /(p,s) Yamada/\n".encode("euc-jp")
    assert [pair.kind for pair in read_enamdict(file(lines))] == ["place", "surname"]
    assert [pair.kind for pair in read_enamdict(file(JMDICT.encode()))][:2] == ["surname", "company"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [(JMDICT.encode().replace(b"</sense>", b""), "line 15"), (gzip.compress(EDICT2.encode())[:-9], "damaged gzip")],
)
def test_a_broken_file_is_named(file, data, cause):
    with pytest.raises(YomiseqError, match=f"source.*{cause}"):
        list(read_edict(file(data)))


def test_kanjidic_gives_readings_in_hiragana_and_variants_in_either_case(file):
    first = '<literal>返</literal><reading r_type="ja_on">ヘン</reading><reading r_type="pinyin">fan</reading>'
    first += '<nanori>がえ</nanori><variant var_type="ucs">4E0A</variant>'
    second = '<literal>上</literal><cp_value cp_type="ucs">4e0a</cp_value>'
    text = f"<k><character>{first}</character><character>{second}</character></k>"
    assert read_kanjidic(file(text.encode()))["返"] == (("へん",), ("がえ",), ("上",))
