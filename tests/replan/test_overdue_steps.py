"""A step that nobody reports is mentioned once, not three times for each well."""

from support.office import Office, did, warned

CAMPAIGN = {
    "wells": [{"well": name, "site": "P", "days": 5} for name in "AB"],
    "rigs": [{"rig": "R1"}],
    "steps": [{"step": "soak", "days": 3}],
}


def test_one_warning_names_every_well(tmp_path, quick):
    office = Office(tmp_path, CAMPAIGN)
    drilled = [did("A", None, "R1", 0, 5), did("B", None, "R1", 6, 11)]
    office.replan(12, drilled)
    run = office.replan(40, drilled)
    (overdue,) = (warning for warning in run.warnings if "Overdue" in warning)
    assert "the soak of A was to begin" in overdue and "nor has that of B" in overdue
    assert not warned(run, "Though frozen")
