import { useEffect } from "preact/hooks";
import { getText } from "../language";
import { getTopic, online, sendCommand, unlocked } from "../rig";
import { Button, Icon, Notice, useTask } from "../ui";

/** A paused pump looks stopped, so every view shows the time to the next beat. */
export function PauseBanner() {
  const seconds = getTopic("protocol").value?.next_beat_seconds;
  if (typeof seconds !== "number" || !online.value) return null;
  return (
    <Notice level="warning" title={getText("shell.pump-pausing")}>
      <span role="timer" aria-live="off">
        {getText("shell.next-beat", { seconds })}
      </span>
    </Notice>
  );
}

/** The text of a protocol's `wait`, for everyone, and the button that ends it, for the instructor. */
export function WaitBanner({ text }: { text: string }) {
  const continueTask = useTask([online.value]);
  // Scroll to the banner, because the protocol is blocked until the instructor continues.
  useEffect(() => void (unlocked.value && scrollTo(0, 0)), [text]);
  return (
    <>
      <div class="prompt wait">
        <Icon name="prompt" />
        <p role="status">{text || getText("shell.protocol-waiting")}</p>
        {unlocked.value && (
          <Button
            icon="play"
            skipValidation
            disabled={continueTask.busy}
            onClick={() => continueTask.run(() => sendCommand("continue"))}
          >
            {getText("field.continue")}
          </Button>
        )}
      </div>
      <Notice level="error">{continueTask.error}</Notice>
    </>
  );
}
