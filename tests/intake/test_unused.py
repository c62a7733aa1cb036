"""Nothing that may be a rule goes unmentioned, in whatever words."""

import pytest

from support.spreadsheets import workbook_bytes

RIGS = "rig,rig_type\nR1,jackup\nR2,semi\n"
PERIODS = "Anlage,Von,Bis\nC1,2027-02-01,2027-02-05\n"


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"wells": "well,days,Frist\nW1,3,01.03.2027\n"}, "Frist: not used, though it holds dates"),
        ({"wells": "well,days,Vor\nW1,3,\nW2,3,W1\n"}, "it names wells; if it is after"),
        ({"wells": "well,days,Vor\n1,3,\n2,3,1\n"}, "it names wells"),
        ({"wells": "well,days,Anlage\nW1,3,R1;R2\n", "rigs": RIGS}, "it names rigs"),
        ({"wells": "well,days,Typ\nW1,3,semi\n", "rigs": RIGS}, "if it is rig_type"),
        ({"wells": "well,days,Client deadline\nW1,3,40\n"}, 'did you mean "due"?'),
        ({"wells": "well,days,needs\nW1,3,HPHT\n"}, "the rigs have no column has"),
        ({"wells": "well,days,End\nW1,3,2027-03-01\n"}, "End: not used"),
        ({"rigs": "rig,Verfügbar\nR1,2027-03-01\n"}, "if it is ready or until"),
        ({"rigs": "rig,max_depth_m\nR1,2000\n"}, "no column to compare it with"),
        ({"wells": "well,days,TD\nW1,3,9\n", "rigs": "rig,Depth\nR1,5\n"}, "has max or min"),
        ({"wells": "well,days,Teufe\nW1,3,9\n", "rigs": "rig,Hook load\nR1,5\n"}, "no rig_class"),
        ({"ausfall": PERIODS}, "ausfall.csv: not read, though it holds periods"),
        ({"stillstand": "Anlage,Von,Bis\nC1,3,5\n"}, "it holds periods"),
        ({"wells": "well,days,Frac days\nW1,3,4\n"}, "no table of steps has such a step"),
        ({"wells": "well,days,H2S?\nW1,3,Y\n", "rigs": "rig,H2S kit\nR1,no\n"}, "column needs"),
        ({"wells": "well,days,Art\nW1,3,Firm\nW2,3,Contingent\n"}, "if it is optional"),
        ({"precios": "Cuándo,Precio\n2027-01-01,5\n"}, "no column is surely from"),
        (
            {
                "wells": "well,days,A,Lease expiry\nW1,3,5,2027-03-01\n",
                "settings": {"columns.wells.latest": "A"},
            },
            'not used, since "A" gives latest',
        ),
        ({"wells": "well,days,Initial oil rate\nW1,3,4\n"}, "taken to mean rate"),
        ({"wells": "well,days,Successor\nW1,3,W2\nW2,3,\n"}, "names wells; if it is a rule"),
        (
            {
                "wells": "well,duree_heures\nW1,3\n",
                "settings": {"columns.wells.days": "duree_heures"},
            },
            "it ends in no unit that is known",
        ),
        ({"wells": "well,days\nW1,3\nW2,4\nGesamt,7\n"}, "the sums of the rows above"),
        ({"wells": "well,days\nW1,3\nW2,4\n,7\n"}, "skipped as totals"),
    ],
)
def test_what_looks_like_a_rule_is_warned_about(desk, tables, message):
    assert message in desk.warning(**tables)


@pytest.mark.parametrize("header", ["Lease", "Field name", "Месторождение"])
def test_an_area_is_not_taken_for_the_site_but_the_planner_is_told_how_it_can_be(desk, header):
    wells = f"well,days,{header}\nW1,3,North\nW2,4,North\n"
    assert "if it is site, name it in the setting columns.wells.site" in desk.warning(wells=wells)
    assert desk.wells(wells, "site") == ["W1", "W2"]
    assert desk.wells(wells, "site", settings={"columns.wells.site": header}) == ["North"] * 2
    assert desk.read(wells=wells, settings={"columns.wells.site": ""}).warnings == ()
    assert desk.read(wells=f"well,days,pad,{header}\nW1,3,A,North\nW2,3,A,North\n").warnings == ()


def test_the_rest_is_only_listed_and_what_the_user_owns_is_not(desk):
    tables = {
        "wells": "well,days,Operator,Frist,needs\nW1,3,F,2027-03-01,x\nW2,4,F,,\nW3,7,G,,\n",
        "ausfall": PERIODS,
        "notes": "a,b\nc,d\n",
    }
    own = {"input.own": "wells.frist; Needs; ausfall.csv"}
    campaign = desk.read(settings=own, **tables)
    assert campaign.warnings == ()
    assert campaign.unused == (
        "Columns not used: Operator in wells.csv",
        "Files and sheets not used: notes.csv",
    )
    assert campaign.extras.column_names == ["well", "Operator", "Frist", "needs"]


@pytest.mark.parametrize(
    ("wells", "fleet", "stops"),
    [
        (
            "pozos:Nombre del pozo;Duración (horas);Caudal (m3/día);Fecha límite;Depende de",
            "equipos:Equipo;Fecha de inicio del contrato;Tarifa diaria",
            "paradas:Equipo;Desde;Hasta",
        ),
        (
            "Poços:POCO;Tempo de perfuração em horas;Vazão de óleo;Prazo;Predecessora",
            "sondas:Sonda;Disponível em;Taxa diária (US$)",
            "paradas de sonda:Sonda;Data de início;Data de término",
        ),
        (
            "Скважины:Номер скважины;Цикл бурения, ч;Qн, т/сут;Завершить до;Зависит от",
            "Парк БУ:Станок;Дата начала контракта;Ставка, руб/сут",
            "ППР:Станок;Начало ремонта;Окончание ремонта",
        ),
        (
            "2027 programme:WellID;Est. time to drill (hrs);IP30 (boe/d);NeededBy;Prerequisites",
            "Rig fleet:Rig name;On-hire date;Daily cost ($)",
            "Outages:rig_id;Start date;Finish",
        ),
    ],
)
def test_the_trades_words_in_four_languages(desk, wells, fleet, stops):
    rows = ["A;48;50;10.01.2027;\nB;24;5;;A", "R1;05.01.2027;9", "R1;01.02.2027;02.02.2027"]
    named = (table.split(":") for table in (wells, fleet, stops))
    files = {f"{n}.csv": f"{head}\n{body}\n" for (n, head), body in zip(named, rows, strict=True)}
    campaign = desk.read(files, wells=None, crews=None)
    assert campaign.wells.select(["well", "days", "rate", "due", "after"]).to_pydict() == {
        "well": ["A", "B"],
        "days": [2, 1],
        "rate": [50, 5],
        "due": [10, None],
        "after": [[], ["A"]],
    }
    assert campaign.rigs.select(["ready", "day_rate"]).to_pylist() == [{"ready": 4, "day_rate": 9}]
    assert campaign.blackouts["to"].to_pylist() == [33, 33]
    assert all("taken for the wells" in warning for warning in campaign.warnings)


def test_a_column_of_ones_own_does_not_hide_a_table_of_its_name(desk):
    for own, rows in (("Progress", 1), ("progress.csv", 0)):
        assert (
            desk.read(settings={"input.own": own}, progress="well\nW1\n").progress.num_rows == rows
        )


def test_a_known_header_over_other_values_is_not_taken(desk):
    campaign = desk.read(wells="well,days,Dependency,Output,rtae,Longitud\nW1,3,high,gas,soon,90\n")
    assert (campaign.wells["after"].to_pylist(), campaign.warnings) == ([[]], ())


def test_a_length_of_time_is_not_hinted_to_be_a_date(desk):
    assert desk.read(wells="well,days,Spud to casing (days)\nW1,9,4\n").warnings == ()


def test_an_afe_is_asked_about_as_it_may_be_a_sum_or_a_serial_number(desk):
    wells, money = "well,days,rate,AFE ($MM)\nW1,9,500,3.4\n", {"economics.price": 45}
    warnings = desk.read(wells=wells, settings=money).warnings
    assert any('did you mean "capex"' in warning for warning in warnings)


@pytest.mark.parametrize("header", ["Deferred oil (bbl/d)", "Lost oil"])
def test_the_oil_that_waits_for_a_workover_is_its_rate(desk, header):
    assert desk.read(wells=f"well,days,{header}\nW1,2,40\n").wells["rate"].to_pylist() == [40]


def test_a_remark_that_may_be_a_unit(desk):
    wells, mapping = "well,Dauer (Stunden)\nW1,48\n", {"columns.wells.days": "Dauer (Stunden)"}
    assert "input.units.wells.days" in desk.warning(wells=wells, settings=mapping)
    campaign = desk.read(wells=wells, settings=mapping | {"input.units.wells.days": "hours"})
    assert (campaign.wells["days"].to_pylist(), campaign.warnings) == ([2], ())


def test_a_tables_own_file_wins_over_a_sheet(desk):
    book = workbook_bytes({"wells": [["well", "days"], ["B1", 3]], "rigs": [["rig"], ["R1"]]})
    campaign = desk.read({"book.xlsx": book})
    assert (campaign.wells["well"][0].as_py(), campaign.rigs["rig"][0].as_py()) == ("W1", "R1")
    assert campaign.warnings == (
        "book.xlsx, sheet wells: not read; the table wells is read from wells.csv",
    )


def test_a_whole_workbook_that_is_named_is_read_alone(desk):
    book = workbook_bytes({"wells": [["well", "days"], ["B1", 3]], "crews": [["crew"], ["C"]]})
    assert "give their folder" in desk.warning({"rigs.csv": "rig\nR1\n"}, book=book)


def test_a_table_is_where_the_settings_say(desk):
    settings = {"input.tables.wells": "Q3.csv"}
    assert desk.wells(None, "well", settings=settings, Q3="well,days\nZ,1\n") == ["Z"]
    assert 'no file or sheet "Q3.csv"' in desk.error(settings=settings)
    _, reason = desk.problems(settings=settings, Q3=b"PK\x03\x04 cut")
    assert "damaged" in reason.cause


def test_an_older_campaign_keeps_columns_and_files_that_only_share_a_new_name(desk):
    tables = {
        "wells": "well,days,value,Release date,batch\nW1,3,high,2027-02-01,7\nW2,3,low,tbd,8\n",
        "units": "quantity,symbol\nlength,m\n",
        "maintenance": "rig,start,end\nTruck,1,2\n",
        "steps": "name,owner\nsign off,Ann\n",
        "prices": "date,price\n2027-01-01,ask\n",
        "progress": "well,step\nW1,cementing\n",
    }
    campaign = desk.read(**tables)
    assert sorted(warning.split(":")[0] for warning in campaign.warnings) == [
        'maintenance.csv, row 2, column rig, value "Truck"',
        'prices.csv, row 2, column price, value "ask"',
        'progress.csv, row 2, column step, value "cementing"',
        "steps.csv",
        "units.csv",
        'wells.csv, row 2, column value, value "high"',
        'wells.csv, row 3, column Release date, value "tbd"',
    ]
    assert campaign.extras.column_names == ["well", "value", "Release date", "batch"]
    assert (campaign.progress.num_rows, campaign.wells["earliest"].null_count) == (1, 2)
    refused = desk.problems(settings={"economics.price": 1}, **tables)
    assert {"value", "Release date", "step"} <= {problem.column for problem in refused}


def test_progress_whose_dates_are_all_unread_is_refused(desk):
    progress = "well,Beginn\nW1,2027-01-05\n"
    assert "name it so in the setting columns.progress" in desk.error(progress=progress)
    assert desk.read(progress="well,spudded,Beginn\nW1,4,2027-01-05\n").warnings == ()


def test_a_workover_unit_is_a_rig(desk):
    progress = "Well;Unit;On location;Released\nW1;R1;13/01/2027;14/01/2027\n"
    (row,) = desk.read(rigs=RIGS, progress=progress).progress.to_pylist()
    assert (row["rig"], row["spudded"], row["finished"]) == ("R1", 12, 13)
