"""The rig outside the machine: a two-element Windkessel that obeys the GPIO line, and its two boards."""

import socket
import threading
import time

STEP_S = 0.01
R, C, EJECTION_ML_S = 0.5, 1.2, 150


class Rig:
    def __init__(self, machine):
        self.machine = machine
        self.cables = {}
        self.received = b""
        self.lock = threading.Lock()
        threading.Thread(target=self.run, daemon=True).start()

    def plug(self, *boards):
        """QEMU attaches an adapter to the USB bus while its socket is connected."""
        for board in boards:
            cable = self.machine.connect(board)
            cable.setblocking(False)
            # What nobody reads is lost, as on a real line.
            cable.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1)
            with self.lock:
                self.cables[board] = cable

    def unplug(self, *boards):
        with self.lock:
            for board in boards:
                self.cables.pop(board).close()

    def run(self):
        mmhg, start, step = 0.0, time.monotonic(), 0
        while True:
            step += 1
            time.sleep(max(0, start + step * STEP_S - time.monotonic()))
            mmhg += ((EJECTION_ML_S if self.machine.line_is_high() else 0) - mmhg / R) / C * STEP_S
            code, flow = round(mmhg) + 100, round(60 * mmhg / R)
            self.send("pressure", bytes([0xC0 | code >> 7 << 2, code & 0x7F, 100]))
            if step % 10 == 0:
                self.send("flow", f"00 08 {flow:+7} {flow:+7} +113 +0 +1254 {flow:+7} +454\r\n".encode())

    def send(self, board, data):
        with self.lock:
            try:
                if cable := self.cables.get(board):
                    cable.send(data)
                    self.received += cable.recv(4096)
            except (BlockingIOError, ConnectionError):
                pass
