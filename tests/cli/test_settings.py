from tests.real_fleets import command


def test_settings_are_shown_set_and_cleared(fleet, db_target):
    for vehicle, model in (("A", "Van"), ("B", "Lorry, long")):
        fleet.new_vehicle(vehicle, model=model)
    fleet.card("2020-03-01", system="Lift")
    changes = "currency=zł", "gaps=2020-01-10..2020-01-19", "not_fitted:lift=Lorry, long"
    code, shown, _ = command(db_target, "settings", *changes)
    assert code == 0
    assert {*changes[:2], "not_fitted:Lift=Lorry, long"} <= set(shown.splitlines())
    assert fleet.history().exposure_of("Lift") == 60 - 10
    command(db_target, "settings", "gaps=", "not_fitted:Lift=auto")
    assert fleet.history().exposure_of("Lift") == 2 * 60


def test_one_bad_setting_is_named_and_none_is_stored(db_target, db):
    for bad, said in (
        ("gaps=2020-01-10", "gaps takes periods"),
        ("gaps=2020-02-01..2020-01-01", "after its end"),
        ("labour_rate=nan", "positive amount"),
        ("colour=red", "is no setting"),
        ("not_fitted:Lift=Van", "no system called 'Lift'"),
    ):
        code, _, errors = command(db_target, "settings", "currency=EUR", bad)
        assert (code, said in errors) == (1, True), errors
    assert "currency=\n" in command(db_target, "settings")[1]
