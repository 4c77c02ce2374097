import { useState } from "preact/hooks";
import { getText } from "../language";
import { getPayloadText } from "../language/gatewayText";
import { currentBeat, getTopic, online, sendCommand } from "../rig";
import { Button, Card, formatFixed, Notice, NumberField, useTask } from "../ui";

/** Sends a new target at once while the driver is `pressure`; otherwise the field edits a draft. */
export function HoldCard() {
  const pacing = getTopic("pacing").value;
  const commandTask = useTask([online.value, pacing?.state, pacing?.driver]);
  const [draft, setDraft] = useState(90);
  if (!pacing) return null;

  const activeTarget = pacing.driver === "pressure" ? pacing.target_mmhg : null;
  // Only the Start button sends `start: true`, because any other command may race with a Stop.
  const start = pacing.state !== "running";
  const holdPressure = (mean_mmhg: number) => commandTask.run(() => sendCommand("pace", { mean_mmhg, start }));
  const mean = currentBeat.value?.mean_mmhg;
  const limitWarning = getTopic("health").value?.warnings.find(({ code }) => code === "pressure-limited");

  function setTarget(target: number): void {
    setDraft(target);
    if (activeTarget !== null) void holdPressure(target);
  }

  const state = activeTarget !== null && (
    <span class="hint">{pacing.limited ? getText("common.out-of-reach") : getText("common.holding")}</span>
  );
  return (
    <Card title={getText("pump.hold-pressure")} actions={state}>
      <fieldset class="stack" disabled={!online.value || pacing.state === "fault"}>
        <NumberField
          label={getText("field.mean_mmhg")}
          unit="mmHg"
          value={activeTarget ?? draft}
          onChange={setTarget}
          hint={
            activeTarget !== null && mean !== undefined
              ? getText("pump.hold-status", { mean: formatFixed(mean, 1), bpm: formatFixed(pacing.bpm) })
              : getText("pump.hold-hint")
          }
        />
        <Notice level="warning">
          {activeTarget !== null && pacing.limited && getPayloadText(limitWarning, "message")}
        </Notice>
        <Notice level="error" title={commandTask.error && getText("pump.command-failed")}>
          {commandTask.error}
        </Notice>
        {activeTarget === null ? (
          <Button icon="play" onClick={() => holdPressure(draft)}>
            {pacing.state === "running"
              ? getText("pump.hold", { mmhg: draft })
              : getText("pump.start-and-hold", { mmhg: draft })}
          </Button>
        ) : (
          <Button onClick={() => commandTask.run(() => sendCommand("pace", { bpm: pacing.bpm, start: false }))}>
            {getText("pump.keep-this-rate")}
          </Button>
        )}
      </fieldset>
    </Card>
  );
}
