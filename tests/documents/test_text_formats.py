import pytest

from yomiseq import YomiseqError


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ('<a href="東京.html" title="a>学校">東京</a>', '<a href="東京.html" title="a>学校">{東京|とうきょう}</a>'),
        ("&#26481;&#x4EAC; &amp; 3本", "{&#26481;&#x4EAC;|とうきょう} &amp; 3{本|ぼん}"),
        ("<b>学</b>校", "<b>{学|がっ}</b>{校|こう}"),
        ("<b>煙</b>草の煙", "<b>{煙|たば}</b>{草|こ}の{煙|けむり}"),
        ("<p>学\r\n  校</p>", "<p>{学|がっ}\r\n  {校|こう}</p>"),
        ("<b>食</b>べる", "<b>{食|た}</b>べる"),
        ("2人で4月1日から3日間、5人", "{2人|ふたり}で4{月|がつ}{1日|ついたち}から{3日間|みっかかん}、5{人|にん}"),
        ("取り扱い", "{取|と}り{扱|あつか}い"),
        ("葛\U000e0100飾区", "{葛\U000e0100飾区|かつしかく}"),
        ("<ruby>学<rt>ガッ</ruby>校", "<ruby>学<rt>ガッ</ruby>{校|こう}"),
        ("<li><code>変数<li></ul></code>学校", "<li><code>変数<li></ul></code>{学校|がっこう}"),
        ("<select><option>東京</select>学校", "<select><option>東京</select>{学校|がっこう}"),
        ("<![if x]>学校<![endif]>", "<![if x]>{学校|がっこう}<![endif]>"),
        ("<script/>学校 a < b &", "<script/>{学校|がっこう} a < b &"),
        ('<p lang="zh">学校<i lang="ja">学校</i></p>', '<p lang="zh">学校<i lang="ja">{学校|がっこう}</i></p>'),
    ],
)
def test_html(marked, brief, page, expected):
    assert brief(marked("html", page)) == expected


def test_no_word_runs_from_one_cell_into_the_next(marked):
    assert "がっ" not in marked("html", "<td>学</td><td>校</td>")


@pytest.mark.parametrize(
    "page",
    [
        *(f"<{tag}>学校<b>東京</b></{tag}>" for tag in "title script style code pre textarea kbd svg math".split()),
        "<script>a = '<p>学校</p>'</script>",
        "<!-- 学校 --><?php 学校 ?><![CDATA[学校]]>",
        "<!-- 学校 > 東京",
        '<img alt="学校 > 東京',
        "<ruby><rb>学</rb><rb>校</rb><rt>学</rt><rt>こう</rt></ruby>",
    ],
)
def test_html_left_alone(marked, page):
    assert marked("html", page) == page


def test_xhtml_11_gets_the_rb_that_it_requires(marked):
    page = '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.1//EN" "xhtml11.dtd"><html><p>学校&nbsp;</p></html>'
    assert "<ruby><rb>学校</rb><rp>(</rp><rt>がっこう</rt><rp>)</rp></ruby>&nbsp;" in marked("xhtml", page)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("---\ntitle: 学校\n---\n学校", "---\ntitle: 学校\n---\n{学校|がっこう}"),
        ('[学校](学校.md "学校") `学校` ![学校](a)', '[{学校|がっこう}](学校.md "学校") `学校` ![学校](a)'),
        ("> 1. 学校\r\n>\r\n>        学校\r\n", "> 1. {学校|がっこう}\r\n>\r\n>        学校\r\n"),
        (
            "|学校|a\\|学校|\n|-|-|\n|`学校`|学校|",
            "|{学校|がっこう}|a\\|{学校|がっこう}|\n|-|-|\n|`学校`|{学校|がっこう}|",
        ),
        ("[学校] [学校][] [東京][学校]\n\n[学校]: a", "[学校] [学校][] [{東京|とうきょう}][学校]\n\n[学校]: a"),
        ("あの**学校**です", "あの<ruby></ruby>**{学校|がっこう}**<ruby></ruby>です"),
        ("**学校**、", "**{学校|がっこう}**、"),
        ("東京_学校_東京の空", "東京_学校_東京の{空|そら}"),
        ("あ[^注]\n\n[^注]: 学校", "あ[^注]\n\n[^注]: {学校|がっこう}"),
        ("<div title='学校'>\n学校\n</div>", "<div title='学校'>\n{学校|がっこう}\n</div>"),
        ("あ<code>学校</code>&#26481;京", "あ<code>学校</code>{&#26481;京|とうきょう}"),
        ("https://example.com/学校 $学校$ [[学校]] {{ 学校 }}", None),
        ("# 学校\n[あ](#学校)", None),
        ("```\n学校\n```\n\n    学校\n<!-- 学校\n\n学校 -->", None),
    ],
)
def test_markdown(marked, brief, text, expected):
    assert brief(marked("md", text)) == (expected or text)


def test_srt(marked):
    start = "1\r\n00:00:01,000 --> 00:00:03,500\r\n"
    cue = '{\\an8}<font face="明朝"><i>学</i>校</font>で食べる\r\n東京(とーきょー)\r\n'
    expected = '{\\an8}<font face="明朝"><i>学</i>校（がっこう）</font>で食（た）べる\r\n東京(とーきょー)\r\n'
    assert marked("srt", start + cue) == start + expected


def test_webvtt(marked):
    start = "WEBVTT 学校\n\nNOTE 学校\n\nSTYLE\n::cue(.学校) {}\n\n学校\n00:01.000 --> 00:03.500 line:0\n"
    cue = "<v 学校><c.学校>学校</c>へ<00:02.000><ruby>東京<rt>とーきょー</rt></ruby>\n"
    assert marked("vtt", start + cue) == start + cue.replace(">学校<", "><ruby>学校<rt>がっこう</rt></ruby><")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("学校［＃「学校」に傍点］", "｜学校《がっこう》［＃「学校」に傍点］"),
        ("学［＃「学」は太字］校", "｜学《がっ》［＃「学」は太字］｜校《こう》"),
        ("東京｜学校《スクール》の空《くう》", "｜東京《とうきょう》｜学校《スクール》の空《くう》"),
        ("あ" * 30 + "、学\r\n  校", "あ" * 30 + "、｜学《がっ》\r\n  ｜校《こう》"),
        ("あの《学校》", "あの《｜学校《がっこう》》"),
        ("※［＃「てへん＋丑」、第4水準2-12-93］《ね》じる［＃「※［＃「口＋世」］」は底本では「学校」］", None),
        ("-----------\n【テキスト中に現れる記号について】\n\n《》：ルビ\n（例）学校\n-----------\nあ", None),
        ("底本：あ https://example.com/学校", None),
    ],
)
def test_aozora(marked, text, expected):
    assert marked("txt", text) == (expected or text)


def test_each_of_the_two_codes_that_windows_has_for_a_character_is_kept(marked):
    codes = b"\xfb\xfc\xee\xe0\x87\x90\x81\xe0"
    line = "［＃".encode("cp932") + codes + "］".encode("cp932")
    assert marked("txt", line + "学校".encode("cp932")) == line + "｜学校《がっこう》".encode("cp932")


@pytest.mark.parametrize(
    ("declared", "encoding", "text", "reading"),
    [
        ("Shift_JIS", "cp932", "東京", "t&#333;ky&#333;"),
        ("iso-8859-1", "latin-1", "é&#26481;&#20140;", "t&#333;ky&#333;"),
        ("Shift_JIS", "utf-8", "東京", "tōkyō"),
    ],
)
def test_what_a_pages_encoding_lacks_becomes_a_reference(marked, declared, encoding, text, reading):
    page = f'<meta charset="{declared}">{text}'.encode(encoding)
    assert f"<rt>{reading}</rt>" in marked("html", page, to="hepburn").decode(encoding)


@pytest.mark.parametrize(
    ("suffix", "content", "message"),
    [
        ("txt", "あ\n東京へ".encode("cp932"), "line 2: its encoding, cp932, has no ō"),
        ("txt", "学校です\n".encode() + b"\xff", "line 2: not valid utf-8"),
        ("txt", b"%PDF-1.4", "a PDF file"),
        ("srt", "学校", "no SRT file"),
        ("vtt", "学校", "starts with WEBVTT"),
        ("xhtml", "<p>\n学校</b>", "line 2: bad XML"),
        ("xhtml", '<!DOCTYPE p [<!ENTITY a SYSTEM "other.txt">]><p>&a;</p>', "declares entities"),
        ("csv", "学校", "choose with --format"),
    ],
)
def test_refusals(marked, suffix, content, message):
    with pytest.raises(YomiseqError, match=message):
        marked(suffix, content, to="hepburn")


def test_an_oversized_text_is_refused(marked):
    with pytest.raises(YomiseqError, match="past the limit of 32 MB"):
        marked("txt", b"a" * 32_000_001)
