import "./cards.css";
import { useEffect, useRef, useState } from "preact/hooks";
import { formatDecimal, getText } from "../language";
import { type Commands, getTopic, isOnManualTiming, online, type Pacing, sendCommand } from "../rig";
import { Button, Card, formatFixed, Notice, NumberField, useTask } from "../ui";

type Rhythm = Pick<Pacing, "bpm" | "duty">;

const presetTitles = {
  rest: getText("pump.rest"),
  fast: getText("pump.fast"),
  "long-systole": getText("pump.long-systole"),
};

const steppers = [
  {
    field: "bpm",
    label: getText("field.bpm"),
    unit: getText("common.bpm"),
    step: 5,
    lower: getText("pump.lower-rate"),
    raise: getText("pump.raise-rate"),
  },
  {
    field: "duty",
    label: getText("field.duty"),
    unit: "",
    step: 0.05,
    lower: getText("pump.lower-duty"),
    raise: getText("pump.raise-duty"),
  },
] as const;

/** The next multiple of `step` from `value`. A negative `step` goes down. */
const getNextMultiple = (value: number, step: number) => +((Math.floor(value / step + 1e-6) + 1) * step).toFixed(2);

/**
 * Shows the confirmed rhythm while the pump runs, and edits a local draft while it is stopped. Only Start sends
 * `start: true`, so a command that races with a Stop cannot restart the pump.
 */
export function PumpCard() {
  const [pacing, info] = [getTopic("pacing").value, getTopic("info").value];
  const commandTask = useTask([online.value, pacing?.state, pacing?.driver]);
  const [draft, setDraft] = useState<Partial<Rhythm>>({});
  // Repeated clicks step from the last requested value, which may be unconfirmed.
  const requested = useRef<Partial<Rhythm>>({});
  useEffect(() => setDraft({}), [pacing?.state]);
  if (!pacing || !info) return null;

  const running = pacing.state === "running";
  const rhythm: Rhythm = { bpm: +pacing.bpm.toFixed(1), duty: +pacing.duty.toFixed(3), ...(running ? {} : draft) };
  const systoleMs = (60_000 / rhythm.bpm) * rhythm.duty;

  async function sendPace(fields: Commands["pace"], start = false): Promise<void> {
    requested.current = "preset" in fields ? {} : fields;
    await commandTask.run(() => sendCommand("pace", { ...fields, start }));
    if (requested.current === fields) requested.current = {};
  }

  const setRhythm = (fields: Partial<Rhythm>) => (running ? sendPace(fields) : setDraft({ ...draft, ...fields }));

  return (
    <Card title={getText("pump.pump")} class="pump" actions={<span class="hint">{describePacing(pacing)}</span>}>
      <fieldset class="stack" disabled={!online.value || pacing.state === "fault"}>
        <div class="pump-presets">
          {info.presets.map(({ preset, bpm, duty }) => (
            <Button
              key={preset}
              skipValidation
              aria-pressed={(pacing.driver ?? "steady") === "steady" && rhythm.bpm === bpm && rhythm.duty === duty}
              onClick={() => (running ? sendPace({ preset }) : setDraft({ bpm, duty }))}
            >
              {presetTitles[preset]}
              <span class="hint">
                {formatDecimal(bpm)} · {formatDecimal(duty)}
              </span>
            </Button>
          ))}
        </div>
        {steppers.map(({ field, label, unit, step, lower, raise }) => {
          const [min, max] = [info.limits[`min_${field}`], info.limits[`max_${field}`]];
          const stepValue = (delta: number) =>
            setRhythm({
              [field]: Math.min(max, Math.max(min, getNextMultiple(requested.current[field] ?? rhythm[field], delta))),
            });
          return (
            <div key={field} class="pump-dial">
              <NumberField
                {...{ label, unit, min, max }}
                decimals={field === "duty" && +rhythm.duty.toFixed(2) === rhythm.duty ? 2 : undefined}
                value={rhythm[field]}
                onChange={(value) => setRhythm({ [field]: value })}
              />
              <Button repeatable icon="minus" label={lower} onClick={() => stepValue(-step)} />
              <Button repeatable icon="plus" label={raise} onClick={() => stepValue(step)} />
            </div>
          );
        })}
        <Notice level="error" title={commandTask.error && getText("pump.command-failed")}>
          {commandTask.error}
        </Notice>
        <div class="pump-cycle hint" style={{ "--duty": `${100 * rhythm.duty}%` }}>
          <span>
            {getText("common.systole")} {formatFixed(systoleMs)} ms
          </span>
          <span>
            {getText("common.diastole")} {formatFixed(60_000 / rhythm.bpm - systoleMs)} ms
          </span>
        </div>
        {!running && (
          <Button kind="primary" icon="play" onClick={() => sendPace(rhythm, true)}>
            {getText("pump.start", { bpm: rhythm.bpm, duty: rhythm.duty })}
          </Button>
        )}
      </fieldset>
    </Card>
  );
}

function describePacing({ state, driver }: Pacing): string {
  if (!online.value) return getText("pump.offline");
  if (isOnManualTiming.value) return getText("pump.pulsing-manually");
  if (state !== "running") return state === "fault" ? getText("pump.stopped-by-fault") : getText("common.stopped");
  if (driver === "pressure") return getText("pump.change-ends-hold");
  if (driver === "protocol") return getText("pump.change-ends-protocol");
  return driver === "reflex" ? getText("pump.change-ends-reflex") : getText("common.running");
}
