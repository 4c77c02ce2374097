"""A Debian arm64 machine in QEMU, with no way out to any network, and the means to watch and disturb it from outside."""

import re
import socket
import subprocess
import time
from pathlib import Path

VALVE_LINE = 5
BUTTON_LINE = 3  # The machine's power button: QEMU raises it for 100 ms when asked to power down.
CHIP = "9030000.pl061"

# udev can name the port after the boot has finished.
SHELL_UNIT = """[Unit]
After=multi-user.target
[Service]
ExecStart=/bin/sh -c 'until [ -c /dev/virtio-ports/shell ]; do sleep 1; done; exec bash <>/dev/virtio-ports/shell >&0 2>&0'
Environment=HOME=/root
"""


def until(condition, what, seconds=120):
    """Waits for a true value, and gives it."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"waited {seconds} s for {what}"
        time.sleep(0.02)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


class Machine:
    def __init__(self, image: Path, directory: Path, archive: Path, release: Path):
        self.image, self.directory = image, directory
        self.http_port, self.mqtt_port = free_port(), free_port()
        self.qemu = None
        (directory / "unit").write_text(SHELL_UNIT)
        (directory / "archive").symlink_to(archive)
        (directory / "release").symlink_to(release)
        subprocess.run(["cp", "--sparse=always", image / "disk.img", directory / "disk.img"], check=True)
        for request in ("write unit /etc/systemd/system/test-shell.service", "write archive /root/archive.tar.gz",
                        "write release /root/release.tar.gz"):
            subprocess.run(["debugfs", "-w", "-R", request, "disk.img"], cwd=directory, check=True, capture_output=True)

    def boot(self):
        (self.directory / "gpio.log").write_text("")
        forward = f"hostfwd=tcp:127.0.0.1:{self.http_port}-:8080,hostfwd=tcp:127.0.0.1:{self.mqtt_port}-:1883"
        # The hardware watchdog only counts, since a busy host can starve the guest for longer than it allows.
        # A restart ends QEMU, as a shutdown does, and the check boots it again.
        options = f"""-no-reboot -M virt -cpu cortex-a72 -smp 2 -m 1G -display none -serial file:console.log
            -drive file=disk.img,format=raw,if=virtio -nic user,restrict=on,{forward}
            -monitor unix:monitor,server=on,wait=off -msg timestamp=on -trace pl061_set_output -D gpio.log
            -device virtio-rng-pci -device i6300esb -watchdog-action none -device qemu-xhci -device virtio-serial-pci
            -chardev socket,id=shell,path=shell,server=on -device virtserialport,chardev=shell,name=shell
            -chardev socket,id=flow,path=flow,server=on,wait=off -device usb-serial,chardev=flow,serial=SAME
            -chardev socket,id=pressure,path=pressure,server=on,wait=off -device usb-serial,chardev=pressure,serial=SAME"""
        kernel = "quiet systemd.wants=test-shell.service module_blacklist=gpio_keys"
        self.qemu = subprocess.Popen(
            ["qemu-system-aarch64", *options.split(), "-global", "virtio-net-pci.romfile=", "-append", kernel,
             "-kernel", self.image / "vmlinuz", "-initrd", self.image / "initrd"],
            cwd=self.directory, stdin=subprocess.DEVNULL, stderr=(self.directory / "qemu.log").open("w"))
        self.shell = self.connect("shell")
        self.shell.settimeout(900)
        self.monitor = self.connect("monitor")
        self.run("true")

    def pull_the_plug(self):
        if self.qemu:
            self.qemu.kill()
            self.qemu.wait()

    def await_its_end(self):
        """Gives the kernel's last word: "Power down" or "Restarting system"."""
        until(lambda: self.qemu.poll() is not None, "the machine to go down", 600)
        return re.findall(r"reboot: (.*\w)", (self.directory / "console.log").read_text(errors="replace"))[-1]

    def press_button(self):
        self.monitor.sendall(b"system_powerdown\n")

    def connect(self, name):
        connection = socket.socket(socket.AF_UNIX)
        until(lambda: connection.connect_ex(str(self.directory / name)) == 0, f"QEMU's socket {name}")
        return connection

    def run(self, script, status=0):
        """Runs a script as root, checks its exit status unless that is None, and gives all that it printed."""
        quoted = "".join(f"\\x{byte:02x}" for byte in script.encode())
        self.shell.sendall(f"(cd; set -e; eval $'{quoted}') </dev/null 2>&1; echo \"<<$?>>\"\n".encode())
        output = b""
        while not (end := re.search(rb"<<(\d+)>>\n$", output)):
            received = self.shell.recv(65536)
            assert received, "the machine has gone"
            output += received
        text = output[: end.start()].decode(errors="replace").rstrip()
        assert status in (None, int(end[1])), f"`{script}` ended with {int(end[1])}:\n{text}"
        return text

    def edges(self, since=0.0):
        """The valve line's changes in this boot, as (seconds since 1970, is high), timed by QEMU and not by the guest."""
        found = re.findall(rf"@([\d.]+):pl061_set_output .* output {VALVE_LINE} to (\d)", (self.directory / "gpio.log").read_text())
        return [(float(at), level == "1") for at, level in found if float(at) >= since]

    def line_is_high(self):
        return any(high for _, high in self.edges()[-1:])
