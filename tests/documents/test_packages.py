import io
import re
import zipfile
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from yomiseq import YomiseqError

W = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
PAGE = '<?xml version="1.0"?>\r\n<html xmlns="http://www.w3.org/1999/xhtml"><title>学校</title><p>{}</p></html>'
BOOK = {
    "mimetype": "application/epub+zip",
    "META-INF/container.xml": """<container><rootfiles>
        <rootfile full-path="a/book.opf" media-type="application/oebps-package+xml"/></rootfiles></container>""",
    "a/book.opf": """<package><metadata><title>学校</title></metadata><manifest>
        <item id="2" href="../2.xhtml" media-type="application/xhtml+xml"/>
        <item id="1" href="%E4%B8%80.xhtml" media-type="application/xhtml+xml"/>
        <item id="ncx" href="toc.ncx" media-type="application/x-dtbncx+xml"/>
        </manifest><spine><itemref idref="1"/><itemref idref="2"/></spine></package>""",
    "2.xhtml": PAGE.format("学校と館腰"),
    "a/一.xhtml": PAGE.format("学校と<ruby>館腰<rt>たちこし</rt></ruby>"),
    "a/toc.ncx": "<text>学校</text>",
}


def encryption(algorithm):
    data = f'<EncryptedData><EncryptionMethod Algorithm="{algorithm}"/></EncryptedData>'
    return {"META-INF/encryption.xml": f"<encryption>{data}</encryption>"}


def test_a_book_is_read_in_its_order_and_keeps_all_else(marked, brief, zipped, unzipped):
    book = BOOK | encryption("http://www.idpf.org/2008/embedding")
    out = marked("epub", zipped(book), first=True)
    expected = book | {"a/一.xhtml": book["a/一.xhtml"].replace("学校と", "{学校|がっこう}と")}
    assert [(name, brief(text)) for name, text in unzipped(out).items()] == list(expected.items())
    assert zipfile.ZipFile(io.BytesIO(out)).infolist()[0].compress_type == zipfile.ZIP_STORED
    assert marked("epub", out, first=True) == out


@pytest.mark.parametrize("codec", ["utf-8", "cp932"])
def test_names_that_are_not_marked_as_japanese_are_found_and_kept(marked, zipped, unzipped, codec):
    book = BOOK | {"a/表紙の体裁.css": ""}
    stand_ins = {name: name.encode(codec) for name in book if not name.isascii()}
    data = zipped({"#" * len(stand_ins.get(name, "")) or name: text for name, text in book.items()})
    for name in sorted(stand_ins.values(), key=len, reverse=True):
        data = data.replace(b"#" * len(name), name)
    assert not set(stand_ins) & set(unzipped(data))
    assert unzipped(marked("epub", data)) == unzipped(marked("epub", zipped(book)))


def test_a_name_that_a_mac_decomposed_is_found(marked, zipped, unzipped):
    book = {name.replace("2.x", "か\u3099.x"): text.replace("2.x", "が.x") for name, text in BOOK.items()}
    assert "<ruby>" in unzipped(marked("epub", zipped(book)))["か\u3099.xhtml"]


def test_a_name_holds_in_other_chapters(marked, brief, zipped, unzipped):
    assert "{館腰|たちこし}" in brief(unzipped(marked("epub", zipped(BOOK)))["2.xhtml"])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (encryption("http://www.w3.org/2001/04/xmlenc#aes128-cbc"), "under DRM"),
        ({"META-INF/rights.xml": "<rights/>"}, "under DRM"),
        ({"2.xhtml": "<p>\n<b></p>"}, "2.xhtml in .*, line 2: bad XML"),
        ({"META-INF/container.xml": "<container/>"}, "no EPUB book"),
    ],
)
def test_books_that_are_refused(marked, zipped, change, message):
    with pytest.raises(YomiseqError, match=message):
        marked("epub", zipped(BOOK | change))


def links(**targets):
    rows = "".join(f'<Relationship Id="{kind}" Type="a/{kind}" Target="{to}"/>' for kind, to in targets.items())
    return f"<Relationships>{rows}</Relationships>"


def word_parts(body):
    style = '<w:style w:styleId="{}">{}</w:style>'.format
    styles = style("Big", '<w:rPr><w:sz w:val="40"/></w:rPr>') + style("Title", '<w:basedOn w:val="Big"/>')
    return {
        "_rels/.rels": links(officeDocument="word/document.xml"),
        "word/_rels/document.xml.rels": links(styles="styles.xml", footnotes="notes.xml"),
        "word/document.xml": f'<w:document xmlns:w="{W}"><w:body>{body}</w:body></w:document>',
        "word/notes.xml": f'<w:footnotes xmlns:w="{W}"><w:footnote><w:p>{run("空")}</w:p></w:footnote></w:footnotes>',
        "word/styles.xml": f'<w:styles xmlns:w="{W}">{styles}</w:styles>',
    }


def run(text, formatting=""):
    return f'<w:r>{formatting}<w:t xml:space="preserve">{text}</w:t></w:r>'


def field(instruction, result=""):
    step = '<w:r><w:fldChar w:fldCharType="{}"/></w:r>'.format
    return f"{step('begin')}<w:r><w:instrText>{instruction}</w:instrText></w:r>{step('separate')}{result}{step('end')}"


def rubies(xml):
    def text(ruby, side):
        return "".join(ruby.find(f"{{{W}}}{side}").itertext())

    return [(text(ruby, "rubyBase"), text(ruby, "rt")) for ruby in ElementTree.fromstring(xml).iter(f"{{{W}}}ruby")]


def shown(element, formatting=b""):
    """Each character and each other thing in a run, with its formatting, and the structure around the runs."""
    name = element.tag.rpartition("}")[2]
    if name == "r":
        formatting = b"".join(map(ElementTree.tostring, element.findall(f"{{{W}}}rPr")))
    if name == "t":
        yield from ((char, formatting) for char in element.text or "")
    elif name not in ("rPr", "rubyPr", "rt"):
        if name not in ("r", "ruby", "rubyBase"):
            yield name, element.attrib, element.text, formatting
        for child in element:
            yield from shown(child, formatting)


BOLD = '<w:rPr><w:b/><w:color w:val="FF0000"/><w:lang w:val="ja-JP"/></w:rPr>'
LEFT_ALONE = [
    field("TOC 学校", run("学校")),
    f'<w:fldSimple w:instr="TITLE">{run("学校")}</w:fldSimple>',
    "<w:del><w:r><w:delText>学校</w:delText></w:r></w:del>",
    f"<w:moveFrom>{run('学校')}</w:moveFrom>",
    f"<w:sdt><w:sdtPr><w:text/></w:sdtPr><w:sdtContent>{run('学校')}</w:sdtContent></w:sdt>",
]


@pytest.fixture(scope="module")
def word(marked, zipped, unzipped):
    return lambda body: unzipped(marked("docx", zipped(word_parts(body))))


def test_word_ruby_in_tables_and_notes_and_across_runs(word):
    cell = f"<w:p>{run('あの学', BOLD)}<w:proofErr/>{LEFT_ALONE[2]}{run('校で食べる')}</w:p>"
    parts = word(f"<w:tbl><w:tr><w:tc>{cell}</w:tc></w:tr></w:tbl>")
    assert rubies(parts["word/document.xml"]) == [("学", "がっ"), ("校", "こう"), ("食", "た")]
    assert rubies(parts["word/notes.xml"]) == [("空", "そら")]


def test_word_ruby_takes_its_size_from_the_style_and_its_looks_from_the_run(word):
    xml = word(f'<w:p><w:pPr><w:pStyle w:val="Title"/></w:pPr>{run("学校", BOLD)}</w:p>')["word/document.xml"]
    assert '<w:hps w:val="20"/><w:hpsRaise w:val="38"/><w:hpsBaseText w:val="40"/>' in xml
    assert '<w:rt><w:r><w:rPr><w:b/><w:color w:val="FF0000"/><w:sz w:val="20"/><w:szCs w:val="20"/><w:lang' in xml


@pytest.mark.parametrize("content", LEFT_ALONE)
def test_word_leaves_alone(word, content):
    body = f"<w:p>{content}</w:p>"
    assert word(body)["word/document.xml"] == word_parts(body)["word/document.xml"]


def test_ruby_in_a_field_is_the_authors(word):
    old = field(r'EQ \* jc2 \* "Font:MS Mincho" \* hps10 \o\ad(\s\up 9(たちこし),館腰)')
    assert rubies(word(f"<w:p>{old}{run('と館腰')}</w:p>")["word/document.xml"]) == [("館腰", "たちこし")]


TEXTS = st.lists(st.sampled_from("学|校|東京|の|食べた|今|日| |&amp;|&lt;|。".split("|")), max_size=5).map("".join)
RUNS = st.one_of(
    st.builds(run, TEXTS, st.sampled_from(["", BOLD])),
    st.builds(f"<w:r>{BOLD}<w:tab/><w:t>{{}}</w:t><w:br/><w:t>{{}}</w:t><w:br/></w:r>".format, TEXTS, TEXTS),
    TEXTS.map(lambda text: f"<w:hyperlink>{run(text)}</w:hyperlink>"),
    TEXTS.map(
        lambda text: f"<w:r><w:t>山</w:t><w:pict><w:txbxContent><w:p>{run(text)}</w:p></w:txbxContent></w:pict></w:r>"
    ),
    st.sampled_from([*LEFT_ALONE, "</w:p><w:p>"]),
)


@given(st.lists(RUNS, max_size=8), st.booleans())
def test_word_keeps_text_and_formatting_and_a_second_run_changes_nothing(marked, zipped, unzipped, runs, first):
    before = word_parts(f"<w:p>{''.join(runs)}</w:p>")
    once = marked("docx", zipped(before), first=first)
    after = unzipped(once)
    assert list(after) == list(before)
    for name in before:
        if re.search("document.xml$|notes", name):
            assert [*shown(ElementTree.fromstring(after[name]))] == [*shown(ElementTree.fromstring(before[name]))]
        else:
            assert after[name] == before[name]
    assert marked("docx", once, first=first) == once


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ('<!DOCTYPE a [<!ENTITY a SYSTEM "other.txt">]><document>&a;</document>', "declares entities"),
        ("<document>", "bad XML"),
        ("<workbook/>", "holds a workbook"),
        (f"<document>{'<a>' * 5000}{'</a>' * 5000}</document>", "nested too deeply"),
    ],
    ids=["entity", "cut short", "workbook", "deep"],
)
def test_word_documents_that_are_refused(marked, zipped, document, message):
    with pytest.raises(YomiseqError, match=message):
        marked("docx", zipped(word_parts("") | {"word/document.xml": document}))
