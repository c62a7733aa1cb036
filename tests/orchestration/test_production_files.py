import yaml

from support.paths import ROOT


def read(name):
    return yaml.safe_load((ROOT / "deploy" / name).read_text())


def test_the_work_pools_deployments_fit_the_flows():
    from spudplan.orchestration import deployed

    for deployment in read("prefect.yaml")["deployments"]:
        module, _, name = deployment["entrypoint"].rpartition(".")
        form = getattr(deployed, name).parameters
        assert module == deployed.__name__
        assert set(form.required) <= set(deployment["parameters"]) <= set(form.properties)


def test_the_notification_is_valid_and_watches_the_nightly_flow():
    from prefect.events.schemas.automations import AutomationCore

    from spudplan.orchestration import deployed

    trigger = AutomationCore.model_validate(read("notify-on-failure.yaml")).trigger
    assert trigger.match_related.get("prefect.resource.name") == [deployed.replan.name]
