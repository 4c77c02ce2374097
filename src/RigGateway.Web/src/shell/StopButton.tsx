import { computed, effect, signal } from "@preact/signals";
import { getText } from "../language";
import { getTopic, online, sendCommand, unlocked } from "../rig";
import { Button, capitalizeSentence, Notice } from "../ui";

/** The error of the last Stop, and the connection state at that time. */
const failure = signal<{ reason: string; online: boolean } | null>(null);
const isConfirmedStopped = computed(() => online.value && (getTopic("pacing").value?.state ?? "running") !== "running");
let clickCount = 0;

function clearFailure(): void {
  failure.value = null;
}

effect(() => void (isConfirmedStopped.value && clearFailure()));

async function stopPump(): Promise<void> {
  const clickNumber = ++clickCount;
  clearFailure();
  const stoppedBefore = isConfirmedStopped.value;
  await sendCommand("stop").catch(({ message }: Error) => {
    const stoppedMeanwhile = isConfirmedStopped.value && !stoppedBefore;
    if (clickNumber === clickCount && !stoppedMeanwhile)
      failure.value = { reason: capitalizeSentence(message), online: online.value };
  });
}

/** Shown in every view to clients that may stop the pump. It is never disabled. */
export function StopButton() {
  const info = getTopic("info").value;
  if (!info?.can_pace || !(unlocked.value || info.anyone_may_stop)) return null;
  return (
    <Button class="stop" icon="stop" repeatable onClick={stopPump}>
      {getText("field.stop")}
    </Button>
  );
}

/** Shown until the gateway confirms that the pump has stopped. */
export function StopFailure() {
  if (!failure.value) return null;
  const isReconnected = online.value && !failure.value.online && getTopic("pacing").value?.state === "running";
  return (
    <Notice
      level="alarm"
      title={isReconnected ? getText("shell.stop-again") : getText("shell.stop-failed")}
      action={<Button small icon="close" label={getText("shell.dismiss")} onClick={clearFailure} />}
    >
      {isReconnected ? getText("shell.stop-lost") : failure.value.reason}
    </Notice>
  );
}
