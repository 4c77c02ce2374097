import "./cards.css";
import { useRef, useState } from "preact/hooks";
import { limits } from "../api/cmd-demo";
import { getText } from "../language";
import { type Demo, getTopic, online, sendCommand, unlocked } from "../rig";
import { Button, Card, Choice, Notice, Slider, Toggle, useTask } from "../ui";

const probeOptions = [
  ["outflow", getText("common.probe-at-outflow")],
  ["inflow", getText("pump.at-inflow")],
] as const;

const commandIntervalMs = 120;

/** Overlays pending slider values on `confirmed`, and sends them at most once per `commandIntervalMs`. */
function useKnobs(confirmed: Demo) {
  const sendTask = useTask([online.value]);
  const [pending, setPending] = useState<Partial<Demo>>({});
  const unsent = useRef<Partial<Demo> | null>(null);

  async function changeKnobs(change: Partial<Demo>): Promise<void> {
    setPending((previous) => ({ ...previous, ...change }));
    const isInFlight = unsent.current !== null;
    unsent.current = { ...unsent.current, ...change };
    if (isInFlight) return;
    while (Object.keys(unsent.current).length > 0) {
      const fields: Partial<Demo> = unsent.current;
      unsent.current = {};
      if (!(await sendTask.run(() => sendCommand("demo", fields)))) break;
      await new Promise((resolve) => setTimeout(resolve, commandIntervalMs));
    }
    unsent.current = null;
    setPending({});
  }

  const resetKnobs = () => sendTask.run(() => sendCommand("demo", { reset: true }));
  return { knobs: { ...confirmed, ...pending }, changeKnobs, reset: resetKnobs, error: sendTask.error };
}

/** The demo rig's controls. Viewers may use them unless `anyone_may_turn_knobs` is false. */
export function DemoKnobs() {
  const demo = getTopic("demo").value;
  return demo ? <Knobs confirmed={demo} /> : null;
}

function Knobs({ confirmed }: { confirmed: Demo }) {
  const { knobs, changeKnobs, reset, error } = useKnobs(confirmed);
  const getSliderProps = (knob: Exclude<keyof typeof limits, "probe">, factor = 1) => ({
    min: factor * limits[knob].min,
    max: factor * limits[knob].max,
    value: factor * knobs[knob],
    onChange: (value: number) => changeKnobs({ [knob]: value / factor }),
  });
  const allowed = unlocked.value || getTopic("info").value?.anyone_may_turn_knobs !== false;
  const disabled = !online.value || !allowed;
  const resetButton = (
    <Button small skipValidation kind="quiet" icon="reset" disabled={disabled} onClick={reset}>
      {getText("pump.reset-knobs")}
    </Button>
  );
  return (
    <Card title={getText("field.demo")} actions={resetButton}>
      {!allowed && <p class="hint">{getText("pump.knobs-locked")}</p>}
      <fieldset class="stack knobs" disabled={disabled}>
        <Slider label={getText("field.air")} unit="%" step={1} {...getSliderProps("air", 100)} />
        <Slider label={getText("pump.resistance")} unit="mmHg·s/mL" step={0.01} {...getSliderProps("r")} />
        <Slider label={getText("pump.compliance")} unit="mL/mmHg" step={0.01} {...getSliderProps("c")} />
        <Toggle checked={knobs.distal} onChange={(distal) => changeKnobs({ distal })}>
          {getText("field.distal")}
        </Toggle>
        <Toggle checked={knobs.manual} onChange={(manual) => changeKnobs({ manual })}>
          {getText("field.manual")}
        </Toggle>
        {knobs.manual && (
          <>
            <Slider
              label={getText("field.manual_bpm")}
              unit={getText("common.bpm")}
              step={1}
              {...getSliderProps("manual_bpm")}
            />
            <Slider label={getText("field.manual_duty")} step={0.01} {...getSliderProps("manual_duty")} />
          </>
        )}
        <Choice
          label={getText("field.probe")}
          options={probeOptions}
          value={knobs.probe}
          onChange={(probe) => changeKnobs({ probe })}
        />
      </fieldset>
      <Notice level="error">{error}</Notice>
    </Card>
  );
}
