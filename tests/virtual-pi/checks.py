"""What the virtual Pi shows, in order. Each check gives a line of what it measured."""

import io
import json
import re
import statistics
import time
import urllib.error
import urllib.request
import zipfile
from datetime import datetime, timezone

from instructor import Instructor
from machine import BUTTON_LINE, CHIP, VALVE_LINE, until

SETUP = "/opt/rig-gateway/current/pi-setup.sh"
WIRING = f"--set gpio_chip={CHIP} --set valve=gpio:{VALVE_LINE} --set stop_button=gpio:{BUTTON_LINE}"
FINGERPRINT = "find /etc /opt /boot /usr/local -not -type d -printf '%p %s %m %u %g %T@ %l\\n' | sort | sha256sum"
YEAR = 365 * 86400
CHECKS = []


def check(function):
    CHECKS.append(function)
    return function


def call(pi, method, path, secret=None, body=None):
    """Gives the status and the bytes of the answer. A body that is not bytes is sent as JSON."""
    headers = {"Content-Type": "application/json"} | ({"Authorization": f"Bearer {secret}"} if secret else {})
    data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
    request = urllib.request.Request(f"http://127.0.0.1:{pi.http_port}{path}", data, headers, method=method)
    try:
        answer = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=300)
    except urllib.error.HTTPError as refusal:
        answer = refusal
    return answer.status, answer.read()


def get(pi, path, secret=None):
    status, answer = call(pi, "GET", path, secret)
    assert status == 200, (path, status, answer)
    return answer.decode(errors="replace")


def rows_of(pi, recording):
    return [row.split(",") for row in get(pi, f"/api/recordings/{recording}/csv").splitlines()[1:]]


def described(pi, recording):
    return json.loads(get(pi, f"/api/recordings/{recording}"))


def record(user, name, seconds):
    """Starts a recording, and gives its id once it has that length."""
    user.do("record", name=name)
    return user.await_message("recording", lambda it: it["name"] == name and it["seconds"] >= seconds)["recording"]


def set_clock(pi, secret, seconds_since_1970):
    return call(pi, "PUT", "/api/system/clock", secret, {"utc": datetime.fromtimestamp(seconds_since_1970, timezone.utc).isoformat()})


def boot_again(pi, rig):
    rig.unplug("pressure", "flow")
    pi.boot()
    assert pi.run("systemctl is-active rig-gateway") == "active"
    rig.plug("flow", "pressure")


def key(pi):
    return pi.run("cat /var/lib/rig-gateway/key")


def processes(pi):
    return pi.run("cat /sys/fs/cgroup/system.slice/rig-gateway.service/cgroup.procs").split()


def instructor(pi):
    """Connects to a gateway that hears both boards."""
    pi.run("systemctl start rig-gateway")
    user = Instructor(pi.mqtt_port, key(pi))
    user.sees("sensors/pressure", state="ok")
    user.sees("sensors/flow", state="ok")
    return user


def in_mid_systole(pi, user, act):
    """Acts early in a systole of 1.4 s. Gives the seconds until the line fell, and checks that it then stays low."""
    user.reset()
    began = time.time()
    user.do("pace", bpm=30, duty=0.7)
    until(lambda: len(pi.edges(began)) >= 3, "the second beat")
    acted = time.time()
    act()
    fell, high = until(lambda: pi.edges(began)[3:], "the line to fall")[0]
    assert not high and fell > acted, "the systole was over before the test acted"
    time.sleep(3)
    assert pi.edges(fell) == [(fell, False)], "the line rose again"
    return fell - acted


def restarted_stopped(pi, before):
    since = time.time()
    with instructor(pi) as user:
        user.sees("pacing", state="stopped")
    assert not set(before) & set(processes(pi)) and not pi.line_is_high() and not pi.edges(since)


@check
def installs_with_no_internet(pi, rig):
    pi.run("mkdir -p /boot/firmware unpacked; echo '[pi5]' >/boot/firmware/config.txt; tar -xzf archive.tar.gz -C unpacked --strip-components=1")
    setup = f"unpacked/pi-setup.sh {WIRING}"
    before = pi.run(FINGERPRINT)
    assert "Would start the gateway" in pi.run(f"{setup} --dry-run") and pi.run(FINGERPRINT) == before
    printed = pi.run(setup)
    assert f":8080/#key={key(pi)}" in printed and "█" in printed, printed
    assert key(pi) not in pi.run("journalctl --no-pager")
    rig.plug("flow", "pressure")
    return pi.run(". /etc/os-release; echo $PRETTY_NAME, Linux $(uname -r), $(dpkg-query -W 'libgpiod?')")


@check
def is_healthy_unprivileged_and_real_time(pi, _):
    assert get(pi, "/healthz") == "ok\n" and len(get(pi, "/")) > 100
    threads = [line.split() for line in pi.run(f"ps -L -o user:20=,cls=,rtprio= -p {','.join(processes(pi))}").splitlines()]
    assert {user for user, *_ in threads} == {"rig-gateway"} and ["rig-gateway", "FF", "80"] in threads, threads
    assert re.search(r"VmLck:\s+[1-9]", pi.run("cat /proc/$(pgrep -f 'rig-gateway [p]acer')/status"))
    with instructor(pi) as user:
        user.sees("health", realtime=True)
    assert not any(high for _, high in pi.edges())
    return re.search(r"exposure level.*: ([\d.]+ \w+)", pi.run("systemd-analyze security rig-gateway | tail -n 1"))[0]


@check
def finds_both_ports(pi, rig):
    with instructor(pi) as user:
        pressure = user.await_message("sensors/pressure", lambda sensor: abs((sensor["rate_hz"] or 0) - 100) < 5)
        flow = user.await_message("sensors/flow", lambda sensor: abs((sensor["rate_hz"] or 0) - 10) < 0.5)
    assert pi.run("cat /sys/bus/usb-serial/devices/*/latency_timer").split() == ["1", "1"]
    pi.run(f"udevadm info {pressure['port']} | grep ID_MM_DEVICE_IGNORE=1")
    # Linux echoes from a new adapter's first opening until the next system call, and no program can prevent that.
    echoed, rig.received = len(rig.received), b""
    return f"pressure at {pressure['rate_hz']} Hz, flow at {flow['rate_hz']} Hz; the kernel echoed {echoed} bytes at first"


@check
def paces_the_line(pi, _):
    with instructor(pi) as user:
        began = time.time()
        user.do("pace", bpm=75, duty=0.35)
        until(lambda: len(pi.edges(began)) >= 42, "21 beats")
        times = [at for at, _ in pi.edges(began)[:42]]
        user.await_message("beat", lambda beat: abs(beat["bpm"] - 75) < 3)
        user.do("stop")
    until(lambda: not pi.line_is_high(), "the stop", 2)
    rises, falls = times[0::2], times[1::2]
    period = statistics.median(after - before for before, after in zip(rises, rises[1:]))
    systole = statistics.median(fall - rise for rise, fall in zip(rises, falls))
    assert abs(period - 0.8) < 0.008 and abs(systole - 0.28) < 0.008, (period, systole)
    return f"median period {period * 1000:.1f} ms of 800, systole {systole * 1000:.1f} ms of 280"


@check
def the_stop_button_stops(pi, _):
    with instructor(pi) as user:
        seconds = in_mid_systole(pi, user, pi.press_button)
        assert user.sees("pacing", state="fault")["fault"]["code"] == "stop-button" and seconds < 1
        user.reset()
    return f"low after {seconds * 1000:.0f} ms"


@check
def killing_the_pacer_leaves_the_line_low(pi, _):
    with instructor(pi) as user:
        pacer = pi.run("pgrep --uid rig-gateway --full ' pacer '")
        seconds = in_mid_systole(pi, user, lambda: pi.run(f"kill -KILL {pacer}"))
        assert user.sees("pacing", state="fault")["fault"]["code"] == "pacer-lost"
    return f"low after {seconds * 1000:.0f} ms"


@check
def killing_both_processes_leaves_the_line_low(pi, _):
    with instructor(pi) as user:
        both = processes(pi)
        # Frozen first, so that neither can answer the other's death. The spoilt settings must not hinder systemd's rescue.
        pi.run("echo spoilt >>/etc/rig-gateway/rig-gateway.conf")
        try:
            seconds = in_mid_systole(pi, user, lambda: pi.run(f"kill -STOP {' '.join(both)}; kill -KILL {' '.join(both)}"))
        finally:
            pi.run("sed -i /^spoilt/d /etc/rig-gateway/rig-gateway.conf")
    restarted_stopped(pi, both)
    return f"low after {seconds:.1f} s"


@check
def a_frozen_service_is_restarted_stopped(pi, _):
    with instructor(pi) as user:
        both = processes(pi)
        seconds = in_mid_systole(pi, user, lambda: pi.run(f"kill -STOP {' '.join(both)}"))
    restarted_stopped(pi, both)
    pi.run("journalctl --unit rig-gateway | grep 'Watchdog timeout'")
    return f"low after {seconds:.1f} s"


@check
def has_written_nothing_to_a_board_since(_, rig):
    assert rig.received == b"", f"{len(rig.received)} bytes were written: {rig.received[:60]}"


@check
def an_unplugged_adapter_recovers(pi, rig):
    with instructor(pi) as user:
        before = processes(pi)
        user.do("pace", bpm=60, duty=0.4)
        rig.unplug("pressure", "flow")
        assert user.sees("pacing", state="fault")["fault"]["code"] == "pressure-lost"
        user.sees("sensors/pressure", state="missing")
        user.sees("sensors/flow", state="missing")
        assert not pi.line_is_high()
        plugged = time.time()
        for board in ("pressure", "flow"):  # The other order, so that their names swap.
            rig.plug(board)
            user.sees(f"sensors/{board}", state="ok")
        seconds = time.time() - plugged
        user.reset()
        assert processes(pi) == before and not pi.edges(plugged)
    return f"both heard again after {seconds:.1f} s, with the pump still stopped"


@check
def restarts_without_a_pulse(pi, _):
    since = time.time()
    pi.run("systemctl restart rig-gateway")
    began, ready = (int(pi.run(f"systemctl show --value -p {name}TimestampMonotonic rig-gateway")) for name in ("ExecMainStart", "ActiveEnter"))
    assert get(pi, "/healthz") == "ok\n" and not any(high for _, high in pi.edges(since))
    return f"ready {(ready - began) / 1e6:.1f} s after its start"


@check
def doctor_works_with_and_without_the_service(pi, _):
    with instructor(pi):
        running = pi.run("rig-gateway doctor")
    assert "ok       pressure: On /dev/ttyUSB" in running and "WARNING" not in running, running
    pi.run("systemctl stop rig-gateway")
    began = time.time()
    stopped = pi.run("rig-gateway doctor --test-valve --seconds 8 --capture first.capture")
    assert "C0 64 64  |  0 mmHg" in stopped and "The pressure answered each beat" in stopped, stopped
    assert [high for _, high in pi.edges(began)] == [True, False] * 3
    return f"\n{running}\n{stopped}"


@check
def a_recording_survives_a_power_cut(pi, rig):
    with instructor(pi) as user:
        user.reset()
        user.do("pace", bpm=30, duty=0.7)
        user.do("record", name="power cut")
        recorded = user.await_message("recording", lambda recording: recording["active"] and recording["seconds"] >= 10)
        until(pi.line_is_high, "a systole")
        pi.pull_the_plug()
    boot_again(pi, rig)
    with instructor(pi) as user:
        user.sees("pacing", state="stopped")
    assert [found["name"] for found in json.loads(get(pi, "/api/recordings"))] == ["power cut"]
    rows = rows_of(pi, recorded["recording"])
    kept = float(rows[-1][0]) - float(rows[0][0])
    assert kept > recorded["seconds"] - 5 and max(float(row[1]) for row in rows if row[1]) > 30, rows[-1]
    assert not any(high for _, high in pi.edges())
    return f"{kept:.1f} s kept, of {recorded['seconds']:.1f} s last reported; the line stayed low"


@check
def without_the_key_power_and_clock_stay(pi, _):
    with instructor(pi) as user:
        user.reset()
        user.do("pace", bpm=60, duty=0.4)
        before = processes(pi), pi.run("cat /proc/sys/kernel/random/boot_id")
        for secret in (None, "wrong-key"):
            assert set_clock(pi, secret, time.time() + YEAR)[0] == 401
            assert [call(pi, "POST", f"/api/system/{action}", secret)[0] for action in ("shutdown", "restart")] == [401, 401]
        since = time.time()
        until(lambda: len(pi.edges(since)) >= 10, "five more beats")
        assert (processes(pi), pi.run("cat /proc/sys/kernel/random/boot_id")) == before
        assert abs(int(pi.run("date +%s")) - time.time()) < 3600
        user.do("stop")


@check
def polkit_grants_power_and_clock_and_nothing_else(pi, _):
    as_service = "runuser --user rig-gateway --"
    for other in ("systemctl --no-ask-password stop rig-gateway", "systemctl --no-ask-password start systemd-fsck-root",
                  "systemctl --no-ask-password restart rig-gateway-clock@0.000.service",
                  "systemctl --no-ask-password start rig-gateway-clock@tomorrow.service",
                  "timedatectl --no-ask-password set-local-rtc true", "timedatectl --no-ask-password set-ntp false",
                  "hostnamectl --no-ask-password hostname other"):
        printed = pi.run(f"{as_service} {other}", status=None)
        assert re.search("denied|authentication required", printed, re.I), (other, printed)
    ask = "busctl call org.freedesktop.login1 /org/freedesktop/login1 org.freedesktop.login1.Manager"
    assert [pi.run(f"{as_service} {ask} Can{action}") for action in ("PowerOff", "Reboot", "Halt")] == ['s "yes"', 's "yes"', 's "no"']
    assert pi.run(f"runuser --user nobody -- {ask} CanPowerOff") != 's "yes"'


@check
def sets_the_clock_during_a_recording(pi, _):
    secret = key(pi)
    with instructor(pi) as user:
        user.reset()
        user.do("pace", bpm=60, duty=0.4)
        first, began, before = record(user, "across the change", 3), time.time(), processes(pi)
        dated = described(pi, first)["started_utc"]
        state = json.loads(get(pi, "/api/system", secret))
        assert state["installed"] and state["network_sets_clock"] is False, state
        for ahead in (2 * YEAR, YEAR):  # Forwards, and then back.
            answer = set_clock(pi, secret, time.time() + ahead)
            assert answer[0] == 204, answer
            off = float(pi.run("date +%s.%N")) - time.time() - ahead
            assert abs(off) < 30, off
            since = time.time()
            until(lambda: len(pi.edges(since)) >= 6, "three more beats")
        user.do("record-stop")
        lasted, rises = time.time() - began, [at for at, high in pi.edges(began) if high]
        second = record(user, "after the change", 1)
        user.do("record-stop")
        user.sees("pacing", state="running")
        user.do("stop")
    kept, times = described(pi, first), [float(row[0]) for row in rows_of(pi, first) if row[1]]
    longest_step = max(after - before for before, after in zip(times, times[1:]))
    longest_beat = max(after - before for before, after in zip(rises, rises[1:]))
    assert (kept["state"], kept["started_utc"], processes(pi)) == ("complete", dated, before), kept
    assert abs(kept["seconds"] - 3 - lasted) < 5 and times == sorted(times) and times[-1] > kept["seconds"] - 2, kept
    assert longest_step < 2 and longest_beat < 1.5, (longest_step, longest_beat)
    assert abs(datetime.fromisoformat(described(pi, second)["started_utc"]).timestamp() - time.time() - YEAR) < 300
    assert set_clock(pi, secret, time.time())[0] == 204
    assert pi.run("systemctl is-active systemd-timesyncd") == "active"
    return f"within {abs(off):.1f} s; the longest beat of 1 s took {longest_beat:.3f} s, and the longest step between samples {longest_step:.3f} s"


def goes_down(pi, rig, action, last_word):
    secret = key(pi)
    with instructor(pi) as user:
        user.reset()
        user.do("pace", bpm=30, duty=0.7)
        recording, since = record(user, f"until the {action}", 4), time.time()
        until(lambda: any(high for _, high in pi.edges(since)), "a systole")
        asked = time.time()
        answer = call(pi, "POST", f"/api/system/{action}", secret)
        answered = time.time()
        assert answer[0] == 202, answer
        assert not pi.line_is_high()
    said, gone, edges = pi.await_its_end(), time.time(), pi.edges(asked)
    low_at_the_end, rose = not pi.line_is_high(), any(high for _, high in pi.edges(answered))
    boot_again(pi, rig)
    assert said == last_word and low_at_the_end and not rose, (said, edges)
    with instructor(pi) as user:
        user.sees("pacing", state="stopped")
    assert described(pi, recording)["state"] == "complete" and not any(high for _, high in pi.edges())
    return f"the line was low {max([at - asked for at, _ in edges], default=0):.1f} s after the request, and the machine down after {gone - asked:.0f} s"


@check
def shuts_down_with_the_line_low(pi, rig):
    return goes_down(pi, rig, "shutdown", "Power down")


@check
def restarts_and_reports_the_earlier_log(pi, rig):
    measured, secret = goes_down(pi, rig, "restart", "Restarting system"), key(pi)
    status, answer = call(pi, "GET", "/api/problem-report", secret)
    assert status == 200, answer
    with zipfile.ZipFile(io.BytesIO(answer)) as report:
        files = {name: report.read(name) for name in report.namelist()}
    assert b"system: reboot" in files["log.txt"] and not any(secret.encode() in content for content in files.values())
    findings = {finding["check"]: finding["verdict"] for finding in json.loads(files["doctor.json"])}
    assert files["raw/pressure.bin"] and {findings[name] for name in ("gpio", "permissions", "boot", "watchdog")} == {"ok"}, findings
    assert "wifi.powersave=2" in pi.run("NetworkManager --print-config")
    return measured


@check
def a_second_install_changes_nothing(pi, _):
    pi.run("unpacked/pi-setup.sh")  # Takes up the settings file that an earlier check touched.
    before = pi.run(FINGERPRINT), processes(pi), key(pi)
    assert "Nothing needed changing" in pi.run("unpacked/pi-setup.sh")
    assert (pi.run(FINGERPRINT), processes(pi), key(pi)) == before


@check
def upgrades_and_goes_back_from_a_bad_version(pi, _):
    def kept():
        return pi.run("cd /var/lib/rig-gateway; cat key /etc/rig-gateway/rig-gateway.conf"), get(pi, "/api/recordings")

    def install(edit, status):
        pi.run(f"cd unpacked; {edit}; sha256sum $(cut -c67- SHA256SUMS) >../sums; mv ../sums SHA256SUMS")
        return pi.run("unpacked/pi-setup.sh", status), pi.run("readlink /opt/rig-gateway/current")

    before, first = kept(), pi.run("readlink /opt/rig-gateway/current")
    _, second = install("echo >>README.md", 0)
    printed, last = install(r"printf '#!/bin/sh\n[ $1 = --version ] && echo 9.9.9' >program/rig-gateway", 1)
    assert first != second == last and "are back, and running" in printed and kept() == before, printed


@check
def an_upgrade_from_the_release_keeps_everything(pi, _):
    """It begins with a machine that has nothing of RigGateway, and leaves it with this version."""

    def stored():
        files = pi.run("cd /var/lib/rig-gateway; sha256sum key calibration.json practice.md protocols/* recordings/* /etc/rig-gateway/*.conf")
        listed = [(each["id"], each["name"], each["state"], each["started_utc"]) for each in json.loads(get(pi, "/api/recordings"))]
        with instructor(pi) as user:
            calibration = user.sees("calibration", method="zero")
            limits = user.await_message("info")["limits"]
        texts = json.loads(get(pi, "/api/protocols/ours"))["text"], get(pi, "/api/practice/text")
        return files, listed, rows_of(pi, recording), texts, calibration["offset_mmhg"], calibration["date_utc"], limits["max_pressure_mmhg"]

    pi.run(f"""{SETUP} --uninstall --purge; rm -rf unpacked; mkdir release unpacked
        tar -xzf release.tar.gz -C release --strip-components=1; tar -xzf archive.tar.gz -C unpacked --strip-components=1
        release/pi-setup.sh {WIRING} --set max_pressure_mmhg=190""")
    secret = key(pi)
    assert call(pi, "GET", "/api/system", secret)[0] == 404, "this is not the release"
    assert call(pi, "PUT", "/api/protocols/ours", secret, b"hold bpm=70 beats=5\n")[0] == 200
    assert call(pi, "PUT", "/api/practice/text", secret, (get(pi, "/api/practice/text") + "\nOur own line.\n").encode())[0] == 204
    with instructor(pi) as user:
        user.reset()
        until(lambda: user.ask("calibrate", step="zero", mmhg=3)["ok"] or time.sleep(1), "a calibration")
        user.do("pace", bpm=60, duty=0.4)
        recording = record(user, "by the release", 4)
        user.do("record-stop")
        user.do("stop")
        user.sees("recording", active=False)
    before = stored()
    pi.run("unpacked/pi-setup.sh")
    after = stored()
    assert after == before, [(one, other) for one, other in zip(before, after) if one != other]
    assert json.loads(get(pi, "/api/system", secret))["installed"] and set_clock(pi, secret, time.time())[0] == 204
    printed = pi.run("rig-gateway backup --out backup.zip; rig-gateway restore backup.zip")
    assert re.search(r"Recordings: +0 restored, 1 here already", printed), printed
    return f"the key, settings, calibration, protocol, practice, and a recording of {len(before[2])} rows"


@check
def makes_a_hotspot(pi, _):
    pi.run("modprobe mac80211_hwsim radios=1")
    assert "Hotspot: heart-lab, password " in pi.run(f"{SETUP} --hotspot")
    pi.run("nmcli connection reload")  # As a boot does.
    until(lambda: pi.run("curl -s --max-time 5 http://10.42.0.1:8080/healthz || sleep 2") == "ok", "the hotspot")
    assert re.search(r"ssid heart-lab\s+type AP", pi.run("iw dev"))
    return "on a simulated radio"


@check
def serves_tls(pi, _):
    pi.run("""cd /etc/rig-gateway
        openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -sha256 -nodes -days 825 -keyout tls.key -out tls.crt \\
          -addext extendedKeyUsage=serverAuth \\
          -subj "/CN=$(hostname).local" -addext "subjectAltName=DNS:$(hostname).local,IP:10.0.2.15"
        chgrp rig-gateway tls.key; chmod 640 tls.key""")
    assert "https://" in pi.run(f"{SETUP} --set tls_certificate=/etc/rig-gateway/tls.crt --set tls_key=/etc/rig-gateway/tls.key")
    assert pi.run("curl -s --cacert /etc/rig-gateway/tls.crt https://10.0.2.15:8080/healthz") == "ok"
    printed = pi.run("rig-gateway doctor", status=None)
    assert "is running at https://" in printed and "ok       certificate" in printed, printed


@check
def uninstalls(pi, _):
    before = key(pi)
    pi.run(f"{SETUP} --uninstall")
    assert pi.run("find /etc /opt /usr/local -name '*rig-gateway*' -prune; ! pgrep -u rig-gateway") == "/etc/rig-gateway"
    assert pi.run("cat /boot/firmware/config.txt") == "[pi5]" and key(pi) == before and not pi.line_is_high()
