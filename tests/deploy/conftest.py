import threading
from contextlib import contextmanager

import pytest

from deploy.folder import DataFolder
from deploy.ports import reserve
from deploy.supervisor import Supervisor


@pytest.fixture
def folder(tmp_path):
    return DataFolder(tmp_path / "锚索 data")


@pytest.fixture
def address():
    with reserve() as reserved:
        yield reserved


@pytest.fixture
def supervisor(folder):
    with Supervisor(folder) as running:
        yield running


@pytest.fixture
def watching(supervisor):
    """Inside `with watching():` the parts are ready, and one that dies is restarted."""

    @contextmanager
    def watch():
        supervisor.wait_until_ready()
        thread = threading.Thread(target=supervisor.watch)
        thread.start()
        try:
            yield
        finally:
            supervisor.request_stop()
            thread.join()

    return watch
