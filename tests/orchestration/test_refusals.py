"""What `serve` refuses. No server is started and no address is bound."""

from contextlib import ExitStack
from datetime import UTC, datetime
from importlib import import_module

import pytest

from spudplan import InputError


@pytest.fixture
def serving():
    """Imported late, or every worker would load Prefect just to collect these tests."""
    return import_module("spudplan.orchestration.serving")


@pytest.fixture
def configure():
    from prefect.settings import PREFECT_API_URL, PREFECT_SERVER_API_AUTH_STRING, temporary_settings

    with ExitStack() as stack:
        yield lambda url=None, password=None: stack.enter_context(
            temporary_settings({PREFECT_API_URL: url, PREFECT_SERVER_API_AUTH_STRING: password})
        )


@pytest.mark.parametrize("password", [None, "", ":"])
@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.1", "localhost.invalid"])
def test_beyond_loopback_is_refused_without_a_password(serving, configure, host, password):
    configure(password=password)
    with pytest.raises(InputError, match="PREFECT_SERVER_API_AUTH_STRING"):
        serving.address(host, None)


def test_loopback_needs_no_password_and_a_password_allows_the_rest(serving, configure):
    configure()
    assert serving.address(None, None) == serving.address("localhost", None) == ("127.0.0.1", 4200)
    assert serving.address("::1", 0) == ("::1", 0)
    configure(password="planner:secret")
    assert serving.address("0.0.0.0", 80) == ("0.0.0.0", 80)


def test_a_port_is_refused_if_it_is_none_or_would_be_ignored(serving, configure):
    configure()
    with pytest.raises(InputError, match="65535"):
        serving.address(None, 70_000)
    configure(url="http://prefect.invalid/api")
    with pytest.raises(InputError, match="PREFECT_API_URL"):
        serving.address(None, 4300)


@pytest.mark.parametrize("cron", ["", "02:00", "0 25 * * *", "0 0 2 * * *", "0 2 30 2 *"])
def test_a_wrong_schedule_is_refused(serving, cron):
    with pytest.raises(InputError, match="--cron"):
        serving.next_time(cron, "UTC")


@pytest.mark.parametrize("cron", ["0 2 * * 5L", "0 2 * * L5", "0 2 * * SAT-SUN", "0 2 1 * */2"])
def test_a_schedule_means_what_it_means_to_prefect(serving, cron):
    from prefect._vendor.croniter import croniter

    if croniter.is_valid(cron):
        expected = croniter(cron, datetime.now(UTC)).get_next(datetime)
        assert serving.next_time(cron, "UTC") == expected
    else:
        with pytest.raises(InputError, match="--cron"):
            serving.next_time(cron, "UTC")


def test_the_schedule_keeps_the_campaigns_clock(serving):
    first = serving.next_time("0 2 * * *", "Asia/Tokyo")
    assert (first.hour, first.utcoffset().total_seconds()) == (2, 9 * 3600)
