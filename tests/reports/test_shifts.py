from reports.excerpts import Excerpt
from reports.fields import FieldLayout
from reports.orders import Attachment, Orders
from reports.stats.shifts import shifts
from treebank.formats.fields import spell_fields

OBJECT = Attachment("IP", "verb", "NP-OB1")


def shifted(firsts):
    """`firsts` has, for each text's year, how many of its 100 objects come before the verb."""
    orders = Orders()
    orders.heads["IP", "verb", "VB"] = 100 * len(firsts)
    for year, first in firsts.items():
        for before, count in ((True, first), (False, 100 - first)):
            orders.counts[OBJECT, before] += count
            orders.examples[OBJECT, before] = 0, Excerpt("", ())
            orders.by_text[OBJECT, before, f"{year}.psd", spell_fields({"year": year})] = count
    return shifts(orders, FieldLayout().note(spell_fields({"year": year}) for year in firsts))


def test_a_steady_change_is_shown_by_its_first_and_last_third():
    (shift,) = shifted({"900": 90, "1000": 80, "1100": 60, "1200": 40, "1300": 20, "1400": 10})
    assert shift.groups == (("up to 1000", 170, 200), ("from 1300", 30, 200))


def test_texts_that_differ_without_a_trend_show_no_shift():
    assert shifted({"900": 90, "1000": 10, "1100": 60, "1200": 20, "1300": 80, "1400": 40}) == []


def test_an_unknown_year_is_left_out_and_thousands_may_have_a_comma():
    years = {"900": 90, "1,000": 80, "1,100": 60, "1,200": 40, "1,300": 20, "1,400": 10, "19xx": 100}
    (shift,) = shifted(years)
    assert shift.groups == (("up to 1,000", 170, 200), ("from 1,300", 30, 200))
