from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from treebank.formats import xmlio

awkward = st.sampled_from([*"&<>\"'\t\n\r\x00\x1f\x7f\x85\u2028\ud800\ufffe é", "_x0041_", "_x"])


@given(st.lists(awkward | st.characters()).map("".join))
def test_an_attribute_is_quoted_as_lxml_does_it(text):
    expected = etree.tostring(etree.Element("a", b=xmlio.protect(text)), encoding="unicode")
    assert f'<a b="{xmlio.quoted(text)}"/>' == expected
