from fleet_reliability.text import formats


def test_a_huge_number_is_not_written_out():
    assert formats.number(1_234_567_890_123) == "1,234,567,890,123"
    assert formats.number(-1.234e150) == "-1.23e+150"


def test_a_list_is_cut_only_where_that_makes_it_shorter():
    assert formats.listing(list("ABC"), most=2) == "A, B and C"
    assert formats.listing(list("ABCD"), most=2) == "A, B and 2 more"
