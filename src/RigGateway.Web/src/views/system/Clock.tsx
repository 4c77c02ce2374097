import { useEffect, useState } from "preact/hooks";
import { getText } from "../../language";
import { online } from "../../rig";
import { Button, Card, formatDateTime, Notice, route, useTask } from "../../ui";
import { isClockWrong, type Machine, setClock, useMachine } from "./machine";

const formatTime = (offsetMs: number) => formatDateTime(new Date(Date.now() + offsetMs).toISOString());

export function ClockCard({ machine }: { machine: Machine }) {
  const [, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((ticks) => ticks + 1), 5000);
    return () => clearInterval(timer);
  }, []);
  return (
    <Card title={getText("shell.clock")}>
      <p>{getText("shell.pi-time", { time: formatTime(machine.clockOffsetMs) })}</p>
      {isClockWrong(machine) ? (
        <SetClockNotice />
      ) : (
        <p class="muted">
          {machine.network_sets_clock ? getText("shell.clock-from-network") : getText("shell.clock-correct")}
        </p>
      )}
    </Card>
  );
}

/** For the other views, since a recording is dated when it starts. */
export function ClockBanner() {
  const machine = useMachine();
  return machine && isClockWrong(machine) && online.value && route.value.view !== "system" ? <SetClockNotice /> : null;
}

function SetClockNotice() {
  const task = useTask([online.value]);
  const button = (
    <Button small skipValidation disabled={task.busy} onClick={() => task.run(setClock)}>
      {getText("shell.set-clock")}
    </Button>
  );
  return (
    <Notice level="warning" title={getText("shell.clock-wrong")} action={button}>
      {task.error ?? getText("shell.set-clock-hint", { time: formatTime(0) })}
    </Notice>
  );
}
