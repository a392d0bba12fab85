"""Progress bars, on a terminal and in a real notebook kernel."""

import io
import sys

import pytest
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import KernelManager

from sage_upq import DiscreteSeries
from sage_upq.invariants import multiplicity
from sage_upq.runtime import progress

from oracles import interlaced


@pytest.fixture(scope="module", params=["ipykernel", "sage.repl.ipython_kernel"])
def run(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("kernel")
    manager = KernelManager(transport="ipc", ip=str(folder / "socket"), connection_file=str(folder / "kernel.json"))
    manager._kernel_spec = KernelSpec(argv=[sys.executable, "-m", request.param, "-f", "{connection_file}"])
    manager.start_kernel()
    client = manager.client()
    client.start_channels()

    def messages(code):
        found = []
        client.execute_interactive(code, output_hook=found.append, timeout=120)
        return [message for message in found if message["msg_type"] not in ("status", "execute_input")]

    try:
        client.wait_for_ready(120)
        assert not messages("from sage_upq import *; import sage_upq; sage_upq.runtime.progress.DELAY_SECONDS = 0")
        yield messages
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


@pytest.mark.parametrize(
    "code",
    [
        "DiscreteSeries([2, -1], 'Sp(4,R)').multiplicities(['21/2, -7/2'] * 3)",
        "D = DiscreteSeries(RealForm('E8(8)').rho(), 'E8(8)'); D.k_types(10**6)",
    ],
    ids=["finished", "refused"],
)
def test_progress_bars_leave_nothing_behind(run, code):
    messages = run(code)
    shown = [message["content"] for message in messages if message["msg_type"].endswith("display_data")]
    assert any("<progress" in content["data"].get("text/html", "") for content in shown)
    last = {content["transient"]["display_id"]: content["data"] for content in shown}
    assert not any(text for data in last.values() for text in data.values())
    assert "stream" not in {message["msg_type"] for message in messages}


def test_a_table_shows_as_a_table(run):
    *_, result = run("DiscreteSeries([2, 1], 'Sp(4,R)').k_types(4)")
    assert result["content"]["data"]["text/html"].count("<tr>") == 4


def far(p, q):
    lam, mu = interlaced(p, q, 1000)
    return DiscreteSeries(lam), mu


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("stream", [Terminal(), io.StringIO()], ids=["terminal", "pipe"])
def test_progress_shows_only_on_a_terminal(stream, monkeypatch):
    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", stream)
    pi, mu = far(3, 3)
    pi.multiplicity(mu)
    assert ("sweep" in stream.getvalue()) == stream.isatty()


def test_an_interrupted_bar_is_closed(monkeypatch):
    calls = iter([1])

    def interrupted_the_second_time(*arguments):
        for value in calls:
            return value
        raise KeyboardInterrupt

    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(multiplicity, "multiplicity", interrupted_the_second_time)
    pi, mu = far(2, 2)
    with pytest.raises(KeyboardInterrupt) as kept:
        pi.multiplicities([mu] * 3)
    assert kept.traceback
    assert "K-types" in sys.stderr.getvalue()
    assert not progress._OPEN


def test_nested_counts_show_one_bar(monkeypatch):
    made = []
    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    monkeypatch.setattr(progress, "_new_bar", lambda label, *_: made.append(label))
    for _ in progress.tracked([0], "one thing"):
        for _ in progress.tracked(range(3), "outer"):
            list(progress.tracked(range(3), "inner"))
    assert made == ["outer"]
