"""Formats, encodings, and which file or sheet holds what."""

import io
import zipfile
from datetime import date, datetime, timedelta

import pytest

from spudplan_stages.errors import InputError
from spudplan_stages.intake import limits, read_campaign
from support.spreadsheets import csv_bytes, parquet_bytes, workbook_bytes

WELLS = [
    ["well", "site", "days", "due"],
    ["007", "P1", 30.5, date(2027, 3, 4)],
    ["1E5", "P1", 40, None],
]
CREWS = [["crew"], ["C1"]]
BOOKS = [".xlsx", ".xls", ".ods"]


def essentials(campaign):
    return campaign.wells.select(["well", "site", "days", "due"]).to_pydict()


EXPECTED = {"well": ["007", "1E5"], "site": ["P1", "P1"], "days": [30.5, 40], "due": [63, None]}


@pytest.mark.parametrize("suffix", BOOKS)
def test_a_workbook_with_russian_sheets_settings_and_a_merged_pad(desk, suffix):
    sheets = {
        "Notes": [["anything"]],
        "СКВАЖИНЫ": [*WELLS[:2], ["1E5", None, 40]],
        "Бригады": CREWS,
        "Настройки": [["Параметр", "Значение"], ["start", date(2027, 1, 1)], ["keep", 3]],
    }
    book = workbook_bytes(sheets, suffix, merged={"СКВАЖИНЫ": [(1, 2, 1)]})
    campaign = desk.read({"plan.toml": None}, book=book, suffix=suffix)
    assert essentials(campaign) == EXPECTED
    assert (campaign.settings.keep, campaign.warnings) == (3, ())
    assert campaign.sources["wells"] == f"book{suffix}, sheet СКВАЖИНЫ"
    assert campaign.files == {f"book{suffix}": book}


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("Wells.TSV", lambda: csv_bytes(WELLS, "\t")),
        ("01 скважины.csv", lambda: csv_bytes(WELLS, ";", "utf-16", "\r\n")),
        ("wells.txt", lambda: csv_bytes(WELLS, "\t", "utf-16-le", "\r")),
        ("wells.csv", lambda: b"\xef\xbb\xbfsep=;\r\n" + csv_bytes(WELLS, ";")),
        ("wells.parquet", lambda: parquet_bytes(WELLS)),
        ("wells.xlsx", lambda: workbook_bytes({"About": [["Our plan"]], "Sheet1": WELLS})),
        ("wells.xls", lambda: csv_bytes(WELLS, "\t")),
    ],
)
def test_a_table_in_a_folder(desk, name, data):
    clutter = {"~$wells.xlsx": "lock", "schedule.csv": "x", "scenarios.toml": "x"}
    campaign = desk.read({"wells.csv": None, name: data(), **clutter})
    assert essentials(campaign) == EXPECTED
    assert campaign.warnings == ()
    assert campaign.files.keys() == {name, "crews.csv", "plan.toml"}


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1251", ["Северная-1", "Южная №2", "Ёлкино"]),
        ("cp1252", ["Åsgard-1", "Snøhvit", "Pétrole"]),
    ],
)
def test_windows_code_pages_are_told_apart(desk, encoding, names):
    text = csv_bytes([["well", "days"], *([name, 1] for name in names)], encoding=encoding)
    campaign = desk.read(wells=text)
    assert (campaign.wells["well"].to_pylist(), campaign.warnings) == (names, ())


def test_a_doubtful_or_other_code_page_names_the_setting(desk):
    assert "input.encoding" in desk.warning(wells="well,days\nК-1,3\n".encode("cp1251"))
    text = "well,days\nСеверная,3\nЮжная,4\nЗападная,5\n".encode("koi8-r")
    assert "input.encoding" in desk.error(wells=text)
    assert desk.wells(text, "well", settings={"input.encoding": "koi8-r"})[0] == "Северная"


def test_a_stray_byte_in_utf8_is_traced_to_its_row(desk):
    text = "well,days\nСеверная,3\n".encode() + b"\xe9,4\n"
    assert desk.error(wells=text).startswith("wells.csv, row 3: the file is UTF-8")


def test_quotes_and_separators_inside_values(desk):
    assert desk.wells('well;days\n"North" 1;3\nA,B;4\n', "well") == ["North 1", "A,B"]
    assert "row 2: a quote" in desk.error(wells='well,days,note\nW1,3,"open\nW2,4,x\n')
    assert "row 2, column C" in desk.error(wells="well,days\nW1,30,5\nW2,40\n")
    assert "row 3: the row has fewer" in desk.warning(wells="well,days,due\nW1,3,9\nW2,4\n")


def test_near_misses_are_warned_about_and_rivals_refused(desk):
    assert 'rigz.csv: not read; did you mean "rigs"?' in desk.warning({"rigz.csv": "rig\nR1\n"})
    assert "read from wells.csv" in desk.warning({"wells (2).csv": "well\n"})
    assert "both hold wells" in desk.error({"Скважины.csv": "well,days\nW1,3\n"})
    missing, reason = map(str, desk.problems({"wels.csv": "well\n"}, wells=None))
    assert missing.endswith("no wells table; expected wells.csv")
    assert reason.startswith('wels.csv: (a possible reason) not read; did you mean "wells"?')


def test_paths_that_are_no_campaign(desk):
    folder = desk.folder()
    with pytest.raises(InputError, match="no such file or folder"):
        read_campaign(folder / "nowhere")
    with pytest.raises(InputError, match="or the folder that holds the tables"):
        read_campaign(folder / "wells.csv")


@pytest.mark.parametrize("data", [b"", b"PK\x03\x04 cut", b"PAR1 cut", b"\xd0\xcf\x11\xe0" * 300])
def test_damaged_files_are_refused_in_words(desk, data):
    assert desk.error(wells=data).startswith("wells.csv: ")


@pytest.mark.parametrize("suffix", BOOKS)
def test_an_error_cell_is_not_taken_for_an_empty_one(desk, suffix):
    sheets = {
        "crews": CREWS,
        "wells": [[], [None, "well", "days", "rate"], [None, "W1", 3, "#N/A"]],
    }
    error = desk.error(book=workbook_bytes(sheets, suffix), suffix=suffix)
    assert 'sheet wells, row 3, column rate, value "#N/A": a formula gave an error' in error


@pytest.mark.parametrize("suffix", [".xlsx", ".ods"])
def test_a_formula_with_no_saved_value(desk, suffix):
    sheets = {"wells": [["well", "days", "rate"], ["W1", 3, "=1+1"]], "crews": CREWS}
    warning = desk.warning(book=workbook_bytes(sheets, suffix), suffix=suffix)
    assert "row 2, column rate: the formula has no saved value" in warning


def test_spreadsheet_cells_are_read_as_they_are_shown(desk):
    wells = [
        ["well", "days", "Complexity, %", "earliest", "rate"],
        [7, timedelta(hours=36), 0.35, datetime(2027, 1, 2, 12), 1.234],
        [101, 2, 0.5, None, "5,5"],
    ]
    sheets = {"wells": wells, "crews": CREWS, "durations": [["well", "C1"], ["101", 9]]}

    def pad(book):
        book["wells"]["A2"].number_format = "000"

    campaign = desk.read(book=workbook_bytes(sheets, edit=pad))
    assert campaign.wells.select(
        ["well", "days", "complexity", "earliest", "rate"]
    ).to_pydict() == {
        "well": ["007", "101"],
        "days": [1.5, 2],
        "complexity": [0.35, 0.5],
        "earliest": [1.5, None],
        "rate": [1.234, 5.5],
    }
    assert campaign.tenders.to_pylist() == [{"well": "101", "crew": "C1", "days": 9}]


def test_a_name_that_excel_made_a_date(desk):
    book = workbook_bytes({"wells": [["well", "days"], [date(2027, 3, 12), 3]], "crews": CREWS})
    assert "turned it into a date" in desk.error(book=book)


@pytest.mark.parametrize("rows", [501, 10_000])
def test_too_many_rows(desk, rows):
    crews = "crew\n" + "".join(f"C{n}\n" for n in range(rows))
    assert desk.error(crews=crews) == "crews.csv: too many rows: the limit for this table is 500"


def test_formulas_filled_down_below_the_table_are_no_rows(desk, monkeypatch):
    monkeypatch.setattr(limits, "SPARE_ROWS", 0)
    sheets = {"wells": WELLS, "crews": [*CREWS, *[[None, '=""']] * 510]}
    assert desk.read(book=workbook_bytes(sheets)).crews.num_rows == 1


def test_a_workbook_counts_unpacked(desk, monkeypatch):
    monkeypatch.setattr(limits, "MOST_BYTES", 2**20)
    data = io.BytesIO(workbook_bytes({"wells": WELLS, "crews": CREWS}))
    with zipfile.ZipFile(data, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/blank.bin", bytes(3 * 2**20))
    assert "3 MB unpacked, and the limit is 1 MB" in desk.error(book=data.getvalue())


def test_a_stray_cell_in_the_far_corner_is_refused_before_loading(desk):
    def stray(book):
        book["wells"]["XFD1048576"] = "x"

    book = workbook_bytes({"wells": WELLS, "crews": CREWS}, edit=stray)
    assert "delete stray cells" in desk.error(book=book)


def rezipped(book, part, old, new):
    data = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as given, zipfile.ZipFile(data, "w") as archive:
        assert old in given.read(part)
        for name in given.namelist():
            text = given.read(name)
            archive.writestr(name, text.replace(old, new, 1) if name == part else text)
    return data.getvalue()


def test_a_password_is_not_called_damage(desk):
    old = workbook_bytes({"wells": WELLS}, ".xls")
    # The record that follows the first becomes FILEPASS; the stream becomes an encrypted .xlsx.
    locked = old.replace(b"\xe1\x00\x02\x00", b"\x2f\x00\x02\x00", 1)
    name = "EncryptedPackage".encode("utf-16-le")
    wrapped = old.replace("Workbook".encode("utf-16-le").ljust(len(name), b"\0"), name)
    manifest = "META-INF/manifest.xml", b"</manifest:m", b"<manifest:encryption-data/></manifest:m"
    for book in (locked, wrapped, rezipped(workbook_bytes({"wells": WELLS}, ".ods"), *manifest)):
        assert "has a password" in desk.error(wells=book)


def test_a_name_shown_as_007_in_xls(desk):
    import xlwt

    def pad(book):
        for column in (0, 1):
            book.get_sheet(0).write(1, column, 7, xlwt.easyxf(num_format_str="000"))
        book.get_sheet(0).write(2, 0, 8, xlwt.easyxf(num_format_str="000"))

    campaign = desk.read(wells=workbook_bytes({"wells": WELLS}, ".xls", edit=pad))
    assert (essentials(campaign)["well"], essentials(campaign)["site"][0]) == (
        ["007", "008"],
        "007",
    )


def test_repeated_cells_and_durations_in_ods(desk):
    book = workbook_bytes({"wells": [["well", "site", "days"], [7, 1.5]]}, ".ods")
    shown = b'office:value="7" table:number-columns-repeated="2"><text:p xmlns:text="urn:oasis:'
    shown += b'names:tc:opendocument:xmlns:text:1.0">007</text:p></table:table-cell>'
    book = rezipped(book, "content.xml", b'office:value="7"/>', shown)
    duration = b'"time" office:time-value="PT36H00M00S"'
    book = rezipped(book, "content.xml", b'"float" office:value="1.5"', duration)
    wells = desk.read(wells=book).wells.select(["well", "site", "days"])
    assert wells.to_pylist() == [{"well": "007", "site": "007", "days": 1.5}]


@pytest.mark.parametrize("suffix", [".xlsx", ".xls"])
def test_an_unformatted_date_in_a_1904_workbook(desk, suffix):
    def on_a_mac(book):
        book.epoch, book.dates_1904 = datetime(1904, 1, 1), True

    serial = (date(2027, 1, 11) - date(1904, 1, 1)).days
    rows = [["well", "days", "earliest"], ["W1", 3, serial]]
    assert desk.wells(workbook_bytes({"wells": rows}, suffix, edit=on_a_mac), "earliest") == [10]


@pytest.mark.parametrize("lead", ["", "\r\n\r\n", '<meta charset="utf-8">\n', "<!-- export -->"])
def test_a_web_page_saved_as_xls(desk, lead):
    page = f"{lead}<table><tr><td>well</td></tr></table>"
    assert "this is a web page" in desk.error({"wells.xls": page}, wells=None)
