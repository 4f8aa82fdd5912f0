import multiprocessing

import pytest

from tests.sweep.support import Server, without_figures


@pytest.fixture(autouse=True)
def _quick_and_tidy(monkeypatch):
    without_figures(monkeypatch)
    yield
    for process in multiprocessing.active_children():  # left by a test that failed
        process.kill()


@pytest.fixture
def server(tmp_path_factory, empty_database, monkeypatch):
    server = Server(tmp_path_factory.mktemp("server"), empty_database)
    monkeypatch.setenv("MLFLOW_TRACKING_URI", server.uri)
    try:
        server.start()
        yield server
    finally:
        server.stop()
