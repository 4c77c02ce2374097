import { signal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import { limits } from "../../api/cmd-reflex";
import { getText } from "../../language";
import { type Commands, currentBeat, getTopic, online, type ReflexState, sendCommand } from "../../rig";
import { Notice, Slider, Toggle, useTask } from "../../ui";

// Each command resets the model, so slider changes are debounced.
const debounceMs = 400;

/** Kept here, because the gateway resets its values when the reflex ends. */
const sliderValues = signal<Commands["reflex"]>({});

/** While the reflex is off, the sliders prepare its settings and send nothing. */
export function ReflexControls({ reflex }: { reflex: ReflexState }) {
  const [unsent, setUnsent] = useState<Commands["reflex"]>({});
  const pacing = getTopic("pacing").value;
  const running = pacing?.state === "running";
  const commandTask = useTask([online.value, running, currentBeat.value === undefined]);

  async function sendSettings(on: boolean): Promise<void> {
    const settings = reflex.on ? unsent : sliderValues.value;
    const done = await commandTask.run(() => sendCommand("reflex", on ? { on, ...settings } : { on }));
    if (done || reflex.on) setUnsent((latest) => (latest === unsent ? {} : latest));
  }

  useEffect(() => {
    const timer = reflex.on && Object.keys(unsent).length > 0 ? setTimeout(sendSettings, debounceMs, true) : undefined;
    return () => clearTimeout(timer);
  }, [unsent, reflex.on]);

  function updateSettings(changes: Commands["reflex"]): void {
    sliderValues.value = { ...sliderValues.value, ...changes };
    setUnsent({ ...unsent, ...changes });
  }

  const displayed = reflex.on ? unsent : sliderValues.value;
  const setPoint = displayed.set_point_mmhg ?? reflex.set_point_mmhg;
  return (
    <fieldset class="stack protocols-reflex" disabled={!online.value}>
      <Toggle checked={reflex.on} disabled={!running} onChange={sendSettings}>
        {getText("field.reflex")}
      </Toggle>
      {!running && <p class="hint">{getText("reflex.pump-stopped")}</p>}
      {pacing?.driver === "protocol" && <p class="hint">{getText("reflex.ends-protocol")}</p>}
      <Slider
        label={getText("field.set_point_mmhg")}
        unit="mmHg"
        min={50}
        max={160}
        limits={limits.set_point_mmhg}
        step={1}
        decimals={0}
        hint={setPoint === null && getText("reflex.set-point-hint")}
        value={setPoint ?? currentBeat.value?.mean_mmhg ?? Number.NaN}
        onChange={(set_point_mmhg) => updateSettings({ set_point_mmhg })}
      />
      <Slider
        label={getText("field.gain")}
        {...limits.gain}
        step={0.1}
        hint={getText("reflex.gain-hint")}
        value={displayed.gain ?? reflex.gain ?? 1}
        onChange={(gain) => updateSettings({ gain })}
      />
      <Notice level="error">{commandTask.error}</Notice>
    </fieldset>
  );
}
