import multiprocessing
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from grassview import Search, optimize
from grassview.base.logs import log_path
from grassview.base.processes import launch_function, lower_priority
from grassview.search import helpers

SETTINGS = {"starts": 12, "effort": 0.3}


def test_isolated_searches_that_begin_together_do_not_spend_their_time_waiting_for_helpers():
    helpers.close_idle()
    with ThreadPoolExecutor(3) as pool:
        results = pool.map(lambda _: optimize(3, 1, 6, seconds=0.5, jobs=1, isolated=True), range(3))
    assert [result.stopped for result in results] == ["bound"] * 3


def test_a_search_survives_the_death_of_its_helper():
    (helper,) = helpers.launch(1)
    search = Search(5, 2, 20, jobs=1, isolated=True, watch=True, **SETTINGS)
    for _ in search:
        helper._process.kill()
    assert not helper.alive
    assert search.result.packing == optimize(5, 2, 20, jobs=1, **SETTINGS).packing


def test_a_reply_to_another_request_is_not_taken(caplog):
    (helper,) = helpers.launch(1)
    jobs = []
    run = helper.run
    helper.run = lambda job, report: jobs.append(job) or run(job, report)
    optimize(3, 1, 6, jobs=1, isolated=True)
    helpers._send(helper._process.stdin, (1, 1), jobs[0])
    result = optimize(5, 2, 13, jobs=1, isolated=True, **SETTINGS)
    assert result.packing == optimize(5, 2, 13, jobs=1, **SETTINGS).packing
    assert not helper.alive and "came in place of" in caplog.text


def search_in_child(cell):
    inherited = helpers.hire(launching=False)
    return inherited, optimize(*cell, jobs=2, **SETTINGS).packing


@pytest.mark.skipif(not hasattr(os, "fork"), reason="forks")
@pytest.mark.filterwarnings("ignore:.*multi-threaded.*fork")
def test_forked_children_leave_their_parents_helper_alone():
    (helper,) = helpers.launch(1)
    helpers.get_ready([helper])
    cells = [(3, 1, 14), (5, 2, 13)]
    expected = [optimize(*cell, jobs=1, **SETTINGS).packing for cell in cells]
    context = multiprocessing.get_context("fork")
    pipes = [context.Pipe() for _ in cells]
    for cell, (_, sender) in zip(cells, pipes, strict=True):
        context.Process(target=lambda cell=cell, sender=sender: sender.send(search_in_child(cell))).start()
    for packing, (receiver, _) in zip(expected, pipes, strict=True):
        assert receiver.poll(200) and receiver.recv() == (None, packing)
    assert optimize(*cells[0], jobs=1, isolated=True, **SETTINGS).packing == expected[0]
    assert helper.alive


def test_a_command_that_is_over_at_once_starts_no_helper(cli, monkeypatch):
    Search(4, 2, 10).warm_up()
    helpers.close_idle()
    monkeypatch.setattr(helpers, "Helper", None)
    assert cli("optimize", 4, 2, 10, "--jobs", 2, "--seconds", 1.5, "--json").json["stopped"] == "bound"


def test_what_a_child_writes_on_standard_error_reaches_the_log():
    assert launch_function(lower_priority, "one argument too many").wait() == 1
    assert "TypeError: lower_priority()" in log_path().read_text()


def test_a_process_can_lower_its_priority():
    code = "import psutil; from grassview.base.processes import lower_priority as lower; "
    code += "me = psutil.Process(); before = me.nice(); lower(); print(before == 19 or me.nice() != before)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "True"
