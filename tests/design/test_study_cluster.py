"""Studies on a real Dask cluster, which these tests start on the loopback address."""

import os
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from stability_wb import InputError
from stability_wb.design.study import cluster as dask_runner
from stability_wb.design.study.running import solve_study
from stability_wb.formats.study.results import read_results, run_study
from stability_wb.formats.study.study_file import load_study
from stability_wb.progress import watched
from support.studies import barge_study

distributed = pytest.importorskip("distributed")

WORKER = """\
import asyncio, sys
from distributed import Worker

async def main():
    local = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    async with Worker(sys.argv[1], nthreads=1, local_directory=sys.argv[2], **local) as worker:
        await worker.finished()

asyncio.run(main())
"""


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    """The scheduler's address, and two workers that nothing restarts."""
    monkeypatch.setenv("STABILITY_KERNEL", "numpy")
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", scheduler_port=0, dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    ) as local:  # fmt: skip
        command = [sys.executable, "-c", WORKER, local.scheduler_address, tmp_path]
        workers = [subprocess.Popen(command, cwd=Path(__file__).parents[2]) for _ in range(2)]
        try:
            local.wait_for_workers(2, timeout=120)
            yield local.scheduler_address, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_cluster_gives_the_local_numbers_even_if_a_worker_is_killed(cluster, tmp_path):
    address, workers = cluster
    path = barge_study(tmp_path, runs=12, held_out=0)
    local = run_study(load_study(path), workers=1).solved
    known = [local[number] for number in range(1, 9)]
    assert solve_study(load_study(path), known, scheduler=address).solved == local

    def kill_one(fraction, _):
        if fraction and fraction >= 0.25 and workers[0].poll() is None:
            os.kill(workers[0].pid, signal.SIGKILL)

    with watched(kill_one):
        run_study(path, scheduler=address)
    assert workers[0].wait(10) == -signal.SIGKILL
    assert read_results(path).solved == local


def test_a_scheduler_that_does_not_answer_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(dask_runner, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(InputError, match=f"Cannot reach a Dask scheduler at {address}"):
            run_study(barge_study(tmp_path), scheduler=address)
