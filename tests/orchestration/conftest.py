import os

import pytest

from support.prefect_server import Server, keep_empty_database, new_home


@pytest.fixture(scope="package")
def server(tmp_path_factory, pytestconfig):
    """Flows called in the tests' own process go to it."""
    # First, as it switches Prefect's usage figures off.
    from spudplan.orchestration.connection import prefect_server  # noqa: I001
    from prefect.context import SettingsContext
    from prefect.settings import Profile, Settings

    home = new_home(tmp_path_factory.mktemp("prefect"), pytestconfig)
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("PREFECT")]:
            patch.delenv(name)
        patch.setenv("PREFECT_HOME", str(home))
        patch.setenv("PREFECT_PROFILES_PATH", str(home / "profiles.toml"))
        settings = Settings()
        assert settings.api.url is None
        with (
            SettingsContext(profile=Profile(name="test"), settings=settings),
            prefect_server() as started,
        ):
            keep_empty_database(home, pytestconfig)
            yield Server(started.api_url, home)
