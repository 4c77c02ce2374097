import { defaults, limits } from "../../api/cuff";
import { getText } from "../../language";
import { Card, Choice, getNumberParam, getParam, Slider, setParams, Toggle } from "../../ui";

export const arteries = [
  ["normal", getText("cuff.normal")],
  ["stiff", getText("cuff.stiff")],
  ["compliant", getText("cuff.compliant")],
  ["greater-distension", getText("cuff.distensible")],
] as const;

const instruments = [
  ["two-channel", getText("cuff.two-channel")],
  ["18-bit", getText("cuff.18-bits")],
  ["24-bit", getText("cuff.24-bits")],
] as const;

// Between systolic and diastolic on most waves, where a movement matters.
const defaultMovementSeconds = 20;

/** The route parameters, named as in `/api/cuff`. */
export const getCuffSettings = () => ({
  source: getParam("source") ?? "rig",
  artery: getParam("artery") ?? "normal",
  instrument: getParam("instrument") ?? "two-channel",
  stiffness: getNumberParam("stiffness", defaults.stiffness),
  noise: getNumberParam("noise", defaults.noise),
  hum: getNumberParam("hum", defaults.hum),
  movement_at: getParam("movement_at") === null ? undefined : getNumberParam("movement_at", defaultMovementSeconds),
});

const sliders = {
  stiffness: { label: getText("field.stiffness"), unit: "×", min: 0.5, max: 2.5, step: 0.05, limits: limits.stiffness },
  movement_at: { label: getText("field.movement_at"), unit: "s", ...limits.movement_at, step: 1 },
  noise: { label: getText("field.noise"), unit: "mmHg", min: 0, max: 2, step: 0.05 },
  hum: { label: getText("field.hum"), unit: "mmHg", min: 0, max: 10, step: 0.5 },
};

export function CuffSettings() {
  const { artery, instrument, ...numbers } = getCuffSettings();
  const moving = numbers.movement_at !== undefined;
  const createSetter = (name: string) => (value: string | number) => setParams({ [name]: value });
  const renderSlider = (name: keyof typeof sliders) => (
    <Slider {...sliders[name]} value={numbers[name] ?? 0} onChange={createSetter(name)} />
  );
  return (
    <Card title={getText("cuff.arm")} class="cuff-settings">
      {renderSlider("stiffness")}
      <Toggle checked={moving} onChange={(on) => setParams({ movement_at: on ? defaultMovementSeconds : null })}>
        {getText("cuff.move-arm")}
      </Toggle>
      {moving && renderSlider("movement_at")}
      <details>
        <summary>{getText("cuff.artery-and-electronics")}</summary>
        <div class="stack">
          <span>{getText("cuff.artery-hint")}</span>
          <Choice<string>
            label={getText("field.artery")}
            options={arteries}
            value={artery}
            onChange={createSetter("artery")}
          />
          {renderSlider("noise")}
          {renderSlider("hum")}
          <span>{getText("field.instrument")}</span>
          <Choice<string>
            label={getText("field.instrument")}
            options={instruments}
            value={instrument}
            onChange={createSetter("instrument")}
          />
        </div>
      </details>
    </Card>
  );
}
