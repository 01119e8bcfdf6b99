"""A real kernel, spoken to as JupyterLab would."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager
from tempfile import NamedTemporaryFile

from jupyter_client import KernelManager

from omrl_teach.serving.sockets import own_sockets


def other_versions(folder, *packages):
    """Variables that put these packages ahead of the pinned ones."""
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", f"--target={folder}"]
    subprocess.run([*pip, *packages], check=True)
    return {"PYTHONPATH": str(folder)}


class Notebook:
    def __init__(self, manager, log):
        self.interrupt, self.log = manager.interrupt_kernel, log
        self.client = manager.client()
        self.client.start_channels()
        self.client.wait_for_ready(120)
        self.subshell = {}

    def queue(self, code):
        return self.client.execute(code)

    def reply(self, request):
        while (reply := self.client.get_shell_msg(120))["parent_header"]["msg_id"] != request:
            pass
        return reply["content"]

    def run(self, code):
        """A cell's outputs. It must not fail."""
        seen = []
        reply = self.client.execute_interactive(code, timeout=120, output_hook=seen.append)
        assert reply["content"]["status"] == "ok", reply["content"]
        kinds = ("stream", "display_data", "execute_result", "error")
        return [message["content"] for message in seen if message["msg_type"] in kinds]

    def value(self, expression):
        return self.run(f"print({expression})")[-1]["text"].strip()

    def hear(self, wanted):
        """Wait for a broadcast that `wanted` accepts. Returns the last status before it."""
        status, deadline = None, time.monotonic() + 120
        while not wanted(content := self.client.get_iopub_msg(120)["content"]):
            status = content.get("execution_state", status)
            assert time.monotonic() < deadline, "the kernel goes on, and never says it"
        return status

    def use_a_subshell(self):
        """Send the widgets' messages to a second thread, as JupyterLab 4.5 does."""
        self.client.control_channel.send(self.client.session.msg("create_subshell_request", {}))
        self.subshell = {"subshell_id": self.client.get_control_msg(120)["content"]["subshell_id"]}

    def move(self, slider, index):
        data = {"method": "update", "state": {"index": index}, "buffer_paths": []}
        message = self.client.session.msg("comm_msg", {"comm_id": slider, "data": data})
        message["header"] |= self.subshell
        self.client.shell_channel.send(message)
        return message["header"]["msg_id"]


@contextmanager
def notebook(**variables):
    with NamedTemporaryFile() as log:
        manager = KernelManager(**own_sockets())
        manager.kernel_spec.argv[0] = sys.executable
        manager.start_kernel(env=os.environ | variables, stderr=log)
        try:
            yield (opened := Notebook(manager, log.name))
            opened.client.stop_channels()
        finally:
            manager.shutdown_kernel(now=True)
