import { computed, signal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import { getText } from "../../language";
import { getTopic, online } from "../../rig";
import { Button, Card, fetchResponse, Notice, useTask } from "../../ui";

type PowerAction = "shutdown" | "restart";

/** The gateway exits early in a shutdown, and the SD card is written until the end. */
const secondsAfterSilence = 30;

const startedUtc = computed(() => getTopic("info").value?.started_utc);

/** Applies until `started_utc` changes. */
const pendingAction = signal<{ action: PowerAction; startedUtc?: string } | undefined>(undefined);

export function PowerCard() {
  const task = useTask([online.value]);
  const action =
    pendingAction.value &&
    (!startedUtc.value || pendingAction.value.startedUtc === startedUtc.value) &&
    pendingAction.value.action;
  const requestAction = (action: PowerAction, question: string) =>
    confirm(question) &&
    task.run(async () => {
      const previous = startedUtc.peek();
      await fetchResponse(`/api/system/${action}`, { method: "POST" });
      pendingAction.value = { action, startedUtc: previous };
    });
  return (
    <Card title={getText("system.power")}>
      {action === "shutdown" ? (
        <ShutdownNotice />
      ) : action === "restart" ? (
        <Notice title={getText("system.restarting")}>{getText("system.restarting-detail")}</Notice>
      ) : (
        <>
          <p class="muted">{getText("system.power-hint")}</p>
          <div class="row">
            <Button
              kind="danger"
              disabled={task.busy}
              onClick={() => requestAction("shutdown", getText("system.shutdown-confirm"))}
            >
              {getText("system.shut-down")}
            </Button>
            <Button
              icon="reset"
              disabled={task.busy}
              onClick={() => requestAction("restart", getText("system.restart-confirm"))}
            >
              {getText("system.restart")}
            </Button>
          </div>
          <Notice level="error">{task.error}</Notice>
        </>
      )}
    </Card>
  );
}

function ShutdownNotice() {
  const [isDown, setDown] = useState(false);
  useEffect(() => {
    setDown(false);
    const timer = online.value ? undefined : setTimeout(() => setDown(true), 1000 * secondsAfterSilence);
    return () => clearTimeout(timer);
  }, [online.value]);
  return isDown ? (
    <Notice level="success" title={getText("system.safe-to-unplug")}>
      {getText("system.unplug-hint")}
    </Notice>
  ) : (
    <Notice level="warning" title={getText("system.shutting-down")}>
      {getText("system.shutting-down-detail")}
    </Notice>
  );
}
