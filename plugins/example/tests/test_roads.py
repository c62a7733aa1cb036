import pytest
from spudplan_roads import roads

import spudplan
from spudplan_stages.testing import CASES, check_plugin


@pytest.mark.parametrize("case", CASES)
def test_it_keeps_the_contract(case):
    check_plugin(roads, case)


def test_a_move_follows_the_legs_and_rigs_up_once(tmp_path):
    files = {
        "wells.csv": "well,site,days\nW1,C,10\n",
        "crews.csv": "crew\nK1\n",
        "rigs.csv": "rig,site,ready\nR1,A,0\nR2,B,100\n",
        "moves.csv": "from,to,days\nA,B,7\nC,B,9\n",
        "plan.toml": "start = 2027-01-01\n[moves]\nplugin = 'roads'\n[refine]\nplugin = 'none'\n",
    }
    for name, content in files.items():
        (tmp_path / name).write_text(content)

    best = spudplan.plan(tmp_path, out=tmp_path / "runs").plans.to_pylist()[0]

    assert best["move_days"] == 5 + (7 - 5) + (9 - 5)
