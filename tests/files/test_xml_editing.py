from xml.etree import ElementTree

from hypothesis import given
from hypothesis import strategies as st

from yomiseq.files.xml_editing import Document, Fragment, new_element, split_list


def test_edits_leave_every_other_byte():
    document = Document(
        "<?xml version='1.0'?><x:a xmlns:x='u'><!-- 注 --><x:b c = '>' d='1' /><e>山</e ><f/></x:a>".encode()
    )
    b, e, f = document.root.children
    document.set(b, {"d": None, "g": '"&'})
    document.append(b, "<h/>")
    document.insert_before(e, "<i/>")
    document.replace(f, document.source(e))
    assert document.edited().decode() == (
        "<?xml version='1.0'?><x:a xmlns:x='u'><!-- 注 --><x:b c = '>' g=\"&quot;&amp;\"><h/></x:b>"
        "<i/><e>山</e ><e>山</e ></x:a>"
    )


@given(st.lists(st.text('山<&"\n r', max_size=5), max_size=8), st.integers(1, 40))
def test_a_list_splits_into_whole_items_wherever_its_chunks_end(texts, size):
    items = "".join(new_element("r", {"t": text}, "<rr/>" * len(text)) for text in texts)
    data = f"<a><lists/>{new_element('list', {'n': 1}, items)}<r/></a>".encode()
    head, *runs, tail = split_list((data[n : n + size] for n in range(0, len(data), size)), "list", "r")
    assert [item.attributes["t"] for run in runs for item in Fragment(run).root.children] == texts
    assert [child.tag for child in ElementTree.fromstring(head + tail)] == ["lists", "list", "r"]
