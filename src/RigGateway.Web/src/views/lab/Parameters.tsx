import { limits } from "../../api/lab";
import { getText } from "../../language";
import type { LabUnits, ModelName } from "../../rig";
import { Button, Card, Choice, formatSignificant, Slider, setParams } from "../../ui";
import { hasL, hasZc } from "./models";
import { clearRigBeat } from "./rigBeat";
import { getUnitSystem, setLabValues } from "./state";
import { formatConverted, getSelectedUnit } from "./units";
import { defaults, getOutputLMin, getStrokeMl, getSystoleSeconds, type LabValues, type ParameterName } from "./values";

const systems = [
  ["medical", "mmHg"],
  ["si", "SI"],
  ["cgs", "CGS"],
] as const;

/** The tracks cover typical values. The number fields accept the API's full limits. */
const sliders = {
  p0: { label: getText("field.p0"), unit: "mmHg", min: 0, max: 150, step: 1 },
  cycles: { label: getText("field.cycles"), unit: getText("lab.beats"), min: 1, max: 20, step: 1 },
  r: { label: getText("common.resistance-r"), unit: "mmHg·s/mL", min: 0.06, max: 3, step: 0.01 },
  c: { label: getText("common.compliance-c"), unit: "mL/mmHg", min: 0.1, max: 2, step: 0.01 },
  zc: { label: getText("common.impedance-zc"), unit: "mmHg·s/mL", min: 0.005, max: 0.3, step: 0.001 },
  l: { label: getText("common.inertance-l"), unit: "mmHg·s²/mL", min: 0.0005, max: 0.03, step: 0.0001 },
  floor: { label: getText("common.floor"), unit: "mmHg", min: 0, max: 100, step: 1 },
  bpm: { label: getText("field.bpm"), unit: getText("common.bpm"), min: 60, max: 140, step: 1 },
  duty: { label: getText("field.duty"), unit: getText("lab.of-beat"), min: 0.1, max: 0.8, step: 0.01 },
  peak_flow: { label: getText("field.peak_flow"), unit: "mL/s", min: 200, max: 1000, step: 1 },
  systole: { label: getText("common.systole"), unit: "s", min: 0.05, max: 0.8, step: 0.005 },
  output: { label: getText("lab.cardiac-output"), unit: "L/min", min: 1, max: 15, step: 0.05 },
  stroke: { label: getText("lab.stroke-volume"), unit: "mL", min: 20, max: 200, step: 1 },
};

interface SliderProps {
  label: string;
  unit: string;
  value: number;
  min: number;
  max: number;
  step: number;
  limits: { min: number; max: number };
  scientific?: boolean;
  hint?: string;
  onChange(value: number): void;
}

/**
 * Converts `field` to the selected unit system, with the value in a second system as its hint. `medicalFactor`
 * converts the field's unit to mmHg, mL and seconds.
 */
function convertUnits(field: SliderProps, quantity: keyof LabUnits, medicalFactor = 1): SliderProps {
  const unit = getSelectedUnit(quantity);
  if (!unit) return { hint: formatConverted(field.value * medicalFactor, quantity), ...field };
  const factor = medicalFactor * unit.factor;
  const convertValue = (value: number) => +(value * factor).toPrecision(4);
  return {
    label: field.label,
    unit: unit.symbol,
    value: convertValue(field.value),
    scientific: true,
    min: field.min * factor,
    max: field.max * factor,
    step: field.step * factor,
    limits: { min: convertValue(field.limits.min), max: convertValue(field.limits.max) },
    hint: `${formatSignificant(field.value)}\u00a0${field.unit}`,
    onChange: (value) => field.onChange(value / factor),
  };
}

export function Parameters({
  values,
  selected,
  settling,
}: {
  values: LabValues;
  selected: ModelName[];
  settling: boolean;
}) {
  const system = getUnitSystem();
  const getSliderProps = (name: ParameterName): SliderProps => ({
    ...sliders[name],
    value: values[name],
    limits: limits[name],
    onChange: (value) => setLabValues({ [name]: value }),
  });
  const perMinute = `${formatConverted(values.r, "resistance")} ${formatSignificant((values.r * 1000) / 60, 4)}\u00a0mmHg·min/L`;

  /** Slider props for a quantity that is proportional to the parameter `name`. */
  const getDerivedProps = (name: ParameterName, deriveValue: (values: LabValues) => number) => {
    const factor = deriveValue({ ...values, [name]: 1 });
    const scaleLimit = (limit: number) => +(limit * factor).toPrecision(3);
    return {
      value: deriveValue(values),
      limits: { min: scaleLimit(limits[name].min), max: scaleLimit(limits[name].max) },
      onChange: (value: number) => setLabValues({ [name]: value / factor }),
    };
  };

  function resetParameters(): void {
    setLabValues(defaults);
    clearRigBeat();
  }

  const actions = (
    <>
      <Choice
        label={getText("lab.units")}
        options={systems}
        value={system ?? "medical"}
        onChange={(units) => setParams({ units: units === "medical" ? null : units })}
      />
      <Button small skipValidation icon="reset" onClick={resetParameters}>
        {getText("lab.reset")}
      </Button>
    </>
  );
  return (
    <Card title={getText("lab.parameters")} class={`lab-parameters ${system ? "lab-converted" : ""}`} actions={actions}>
      {settling && (
        <fieldset>
          <legend>{getText("lab.start")}</legend>
          <Slider {...convertUnits(getSliderProps("p0"), "pressure")} />
          <Slider {...getSliderProps("cycles")} />
        </fieldset>
      )}
      <fieldset>
        <legend>{getText("lab.arteries")}</legend>
        <Slider {...convertUnits({ ...getSliderProps("r"), hint: perMinute }, "resistance")} />
        <Slider {...convertUnits(getSliderProps("c"), "compliance")} />
        <Slider {...convertUnits(getSliderProps("zc"), "resistance")} disabled={!selected.some(hasZc)} />
        <Slider {...convertUnits(getSliderProps("l"), "inertance")} disabled={!selected.some(hasL)} />
        <Slider {...convertUnits(getSliderProps("floor"), "pressure")} />
      </fieldset>
      <fieldset>
        <legend>{getText("shared.heart")}</legend>
        <Slider {...getSliderProps("bpm")} hint={`${formatSignificant(values.bpm / 60)} Hz`} />
        <Slider {...getSliderProps("duty")} />
        <Slider {...sliders.systole} {...getDerivedProps("duty", getSystoleSeconds)} />
        <Slider {...convertUnits(getSliderProps("peak_flow"), "flow")} />
        <Slider
          {...convertUnits({ ...sliders.output, ...getDerivedProps("peak_flow", getOutputLMin) }, "flow", 1000 / 60)}
        />
        <Slider {...convertUnits({ ...sliders.stroke, ...getDerivedProps("peak_flow", getStrokeMl) }, "volume")} />
      </fieldset>
    </Card>
  );
}
