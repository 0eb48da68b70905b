import logging
import subprocess
import sys

import pytest

from grassview.base import logs

logger = logging.getLogger("grassview.test")


@pytest.fixture(autouse=True)
def stopped():
    logs.stop_logging()
    yield
    logs.stop_logging()


def test_importing_the_library_configures_nothing(private_home):
    script = """
import logging, grassview, grassview.cli.main
grassview.construct("cube")
assert not logging.root.handlers and not logging.getLogger("grassview").handlers
"""
    subprocess.run([sys.executable, "-c", script], check=True)
    assert not list(private_home.iterdir())


@pytest.mark.parametrize("verbose", [False, True])
def test_details_and_standard_error_are_for_verbose_alone(capsys, verbose):
    logs.start_logging(verbose)
    logs.start_logging(not verbose)
    logger.debug("a detail")
    logger.warning("a failure in R⁴")
    written = logs.log_path().read_text(encoding="utf-8")
    assert (written.count("a failure in R⁴"), written.count("a detail")) == (1, verbose)
    assert capsys.readouterr().err == (written if verbose else "")


def test_the_log_stays_small_and_keeps_the_latest(monkeypatch, private_home):
    monkeypatch.setattr(logs, "MAX_LOG_BYTES", 1000)
    logs.start_logging()
    for number in range(200):
        logger.info("record %d.", number)
    texts = [file.read_text() for file in private_home.iterdir()]
    assert len(texts) == 2 and max(map(len, texts)) < 1100
    assert all(f"record {number}." in "".join(texts) for number in range(190, 200))


def test_what_a_child_process_says_reaches_the_log():
    with logs.child_stderr() as log:
        subprocess.run([sys.executable, "-c", "import missing_module"], stderr=log, check=False)
    assert "missing_module" in logs.log_path().read_text()


def test_a_log_that_cannot_be_written_stops_nothing(capsys):
    logs.log_path().mkdir()
    logs.start_logging()
    logger.error("lost")
    with logs.child_stderr() as log:
        assert log == subprocess.DEVNULL
    assert capsys.readouterr().err == ""
