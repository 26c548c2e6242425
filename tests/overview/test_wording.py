from fleet_reliability.analysis import wording


def test_a_huge_number_is_not_written_out():
    assert wording.number(1_234_567_890_123) == "1,234,567,890,123"
    assert wording.number(-1.234e150) == "-1.23e+150"


def test_a_list_is_cut_only_where_that_makes_it_shorter():
    assert wording.listing(list("ABC"), most=2) == "A, B and C"
    assert wording.listing(list("ABCD"), most=2) == "A, B and 2 more"
