"""The widget's round trip: a real kernel at one end, and its own script in a real browser at the other."""

import base64
import json
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from grassview.base.errors import InputError
from grassview.touring.tour import Tour

# Stands in for Jupyter's side of the widget: it holds the state, and lists what would go to the kernel.
HOST = """
const bytesOf = (text) => new DataView(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
const revive = (text) => JSON.parse(text, (key, value) => (value?.base64 ? bytesOf(value.base64) : value));
const state = revive(document.getElementById("state").textContent);
const listeners = {};
window.sent = {};
window.receive = (text) => Object.entries(revive(text)).forEach(([name, value]) => {
  state[name] = value;
  listeners[`change:${name}`]?.();
});
const model = {
  get: (name) => state[name],
  set: (name, value) => (window.sent[name] = value.buffer ? [...new Uint8Array(value.buffer)] : value),
  save_changes() {},
  on: (event, listener) => (listeners[event] = listener),
};
const module = await import(URL.createObjectURL(new Blob([state._esm], { type: "text/javascript" })));
module.default.render({ model, el: document.body });
window.player = document.querySelector(".grassview").player;
"""


class Kernel:
    def __init__(self, client):
        self.client = client

    def run(self, code):
        """The messages that a cell gives."""
        messages = []
        reply = self.client.execute_interactive(code, output_hook=messages.append, timeout=200)
        assert reply["content"]["status"] == "ok", reply["content"]
        return messages

    def value(self, expression):
        messages = self.run(f"print({expression}.tolist())")
        return json.loads("".join(m["content"]["text"] for m in messages if m["msg_type"] == "stream"))

    def update(self, comm_id, state, buffers=None):
        paths = [[name] for name in buffers or ()]
        content = {"comm_id": comm_id, "data": {"method": "update", "state": state, "buffer_paths": paths}}
        message = self.client.session.msg("comm_msg", content)
        self.client.session.send(
            self.client.shell_channel.socket, message, buffers=list((buffers or {}).values())
        )


@pytest.fixture
def kernel(monkeypatch):
    pytest.importorskip("anywidget")
    manager = pytest.importorskip("jupyter_client.manager")
    monkeypatch.delenv("DISPLAY", raising=False)
    process, client = manager.start_new_kernel(startup_timeout=200, cwd=Path(__file__).parents[2])
    yield Kernel(client)
    client.stop_channels()
    process.shutdown_kernel(now=True)


def state_in(message):
    """A message's state as JSON, with its buffers back in their places."""
    data = message["content"]["data"]
    for (*parents, name), buffer in zip(data["buffer_paths"], message["buffers"], strict=True):
        holder = data["state"]
        for parent in parents:
            holder = holder[parent]
        holder[name] = {"base64": base64.b64encode(buffer).decode()}
    return json.dumps(data["state"]).replace("<", "\\u003c")


def test_selection_and_frame_go_both_ways(kernel, page, tmp_path):
    messages = kernel.run(
        "import sys, numpy as np; from grassview.touring.tour import Tour\n"
        "data = np.random.default_rng(0).normal(size=(200, 4)); data[0, 0] = np.nan\n"
        "tour = Tour(data); tour"
    )
    (shown,) = [m["content"]["data"] for m in messages if m["msg_type"] == "execute_result"]
    comm_id = shown["application/vnd.jupyter.widget-view+json"]["model_id"]
    (opened,) = [m for m in messages if m["msg_type"] == "comm_open" and m["content"]["comm_id"] == comm_id]
    style = opened["content"]["data"]["state"]["_css"]
    (tmp_path / "host.html").write_text(
        f'<meta charset="utf-8"><style>{style}</style><body>'
        f'<script id="state" type="application/json">{state_in(opened)}</script>'
        f'<script type="module">{HOST}</script>',
        encoding="utf-8",
    )
    page.open(tmp_path / "host.html").wait("player.head.distance > 0.1")
    assert "dropped 1 of 200 rows" in page.find(".notes").text
    page.pause()
    page.drag(".plot", [(0, -200), (250, -200), (250, 200), (0, 200)])
    sent = page.get("sent")
    kernel.update(comm_id, {"frame": sent["frame"]}, {"selected": bytes(sent["selected"])})
    assert_allclose(kernel.value("tour.frame"), page.get("player.head.frame"))
    assert kernel.value("tour.selection") == (np.flatnonzero(sent["selected"]) + 1).tolist()
    rightwards = np.array(kernel.value("tour.project(data[tour.selection])"))[:, 0]
    assert len(rightwards) > 50 and rightwards.min() > -0.02

    for message in kernel.run(
        "tour.selection = [1, 5]; tour.frame = np.eye(2, 4); assert 'PySide6' not in sys.modules"
    ):
        if message["msg_type"] == "comm_msg" and message["content"]["data"]["method"] == "update":
            page.run("receive(arguments[0])", state_in(message))
    assert np.flatnonzero(page.get("[...player.rows.selected]")).tolist() == [0, 4]
    assert page.get("player.head.frame") == np.eye(2, 4).tolist()


def test_without_anywidget_it_still_plays_and_says_what_to_install(rng, monkeypatch):
    monkeypatch.delitem(sys.modules, "grassview.web.widget", raising=False)
    monkeypatch.setitem(sys.modules, "anywidget", None)
    tour = Tour(rng.normal(size=(20, 4)))
    with pytest.raises(InputError, match="pip install anywidget"):
        tour.widget()
    inline = tour._repr_mimebundle_()["text/html"]
    assert (
        inline.startswith("<iframe srcdoc=") and "pip install anywidget" in inline and inline.count("<") == 2
    )
