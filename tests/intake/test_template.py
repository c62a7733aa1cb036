import pytest

from spudplan_stages.errors import InputError
from spudplan_stages.intake import read_campaign, write_template
from spudplan_stages.model.campaign import SHAPES


def test_the_folder_and_the_workbook_are_one_campaign_with_no_warning(tmp_path):
    paths = [tmp_path / "new" / "field", tmp_path / "field.xlsx"]
    for path in paths:
        write_template(path)
    folder, book = map(read_campaign, paths)
    assert (folder.wells.num_rows, folder.warnings, book.warnings) == (6, (), ())
    assert folder.settings == book.settings
    assert all(getattr(folder, name) == getattr(book, name) for name in SHAPES)


@pytest.mark.parametrize(("existing", "target"), [("Скважины.xlsx", "."), ("a.xlsx", "a.xlsx")])
def test_nothing_is_overwritten_or_written_beside_a_campaign(tmp_path, existing, target):
    (tmp_path / existing).write_text("mine")
    with pytest.raises(InputError, match="exists already"):
        write_template(tmp_path / target)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(existing, "mine")]
