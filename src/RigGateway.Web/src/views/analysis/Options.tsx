import { useId, useState } from "preact/hooks";
import { limits } from "../../api/analysis";
import { getDisplayName, getText } from "../../language";
import { NumberField } from "../../ui";

/** An analysis option. `name` is its query parameter. */
export interface OptionDefinition {
  name: string;
  label: string;
  unit?: string;
  choices?: readonly string[];
  /** Whether the value is text, such as a column name, instead of a number. */
  text?: boolean;
  min?: number;
  max?: number;
}

/** Option values by name. An undefined value selects the gateway's default. */
export type OptionValues = Record<string, string | undefined>;

interface OptionEditorProps {
  values: OptionValues;
  onChange(changes: OptionValues): void;
}

export const rangeOptions: OptionDefinition[] = [
  { name: "from", label: getText("field.from"), unit: "s" },
  { name: "to", label: getText("field.to"), unit: "s" },
];

export const methodOptions: OptionDefinition[] = [
  { name: "floor", label: getText("field.floor"), unit: "mmHg", ...limits.floor },
  { name: "fit_floor", label: getText("field.fit_floor"), choices: ["true"] },
  { name: "r", label: getText("analysis.hold-r"), unit: "mmHg·s/mL", min: 0 },
  { name: "c", label: getText("analysis.hold-c"), unit: "mL/mmHg", min: 0 },
  { name: "zc", label: getText("analysis.hold-zc"), unit: "mmHg·s/mL", min: 0 },
  { name: "l", label: getText("analysis.hold-l"), unit: "mmHg·s²/mL", min: 0 },
  { name: "pressure_delay", label: getText("field.pressure_delay"), unit: "ms", ...limits.pressure_delay },
  { name: "mix_states", label: getText("field.mix_states"), choices: ["true"] },
  { name: "one_period", label: getText("field.one_period"), choices: ["true"] },
  { name: "zc_rule", label: getText("field.zc_rule"), ...limits.zc_rule },
];

export const importOptions: OptionDefinition[] = [
  { name: "flow_position", label: getText("field.flow_position"), ...limits.flow_position },
  { name: "sheet", label: getText("field.sheet"), text: true },
  { name: "time_column", label: getText("field.time_column"), text: true },
  { name: "pressure_column", label: getText("field.pressure_column"), text: true },
  { name: "flow_column", label: getText("field.flow_column"), text: true },
  { name: "time_unit", label: getText("field.time_unit"), ...limits.time_unit },
  { name: "pressure_unit", label: getText("field.pressure_unit"), ...limits.pressure_unit },
  { name: "flow_unit", label: getText("field.flow_unit"), ...limits.flow_unit },
  { name: "rate", label: getText("field.rate"), unit: "Hz", min: 0 },
  { name: "flow_rate", label: getText("field.flow_rate"), unit: "Hz", min: 0 },
  { name: "atmosphere", label: getText("field.atmosphere"), unit: "kPa", min: 50, max: 110 },
];

export const secondPressureOptions: OptionDefinition[] = [
  { name: "distal_column", label: getText("field.distal_column"), text: true },
  { name: "distance", label: getText("field.distance"), unit: "m", min: 0.001, max: 100 },
  { name: "ventricle_column", label: getText("field.ventricle_column"), text: true },
  { name: "density", label: getText("field.density"), unit: "g/mL", min: 0.5, max: 2 },
];

export const spectrumOptions: OptionDefinition[] = [
  { name: "spectrum", label: getText("field.spectrum"), choices: ["true"] },
  { name: "modulus_unit", label: getText("field.modulus_unit"), ...limits.modulus_unit },
  { name: "phase_unit", label: getText("field.phase_unit"), ...limits.phase_unit },
];

export const allOptions = [
  ...rangeOptions,
  ...methodOptions,
  ...secondPressureOptions,
  ...importOptions,
  ...spectrumOptions,
];

/** From a problem's `values`: the options to set, and the one-based numbers of the uploads that need them. */
export interface RequiredSettings {
  settings?: string[];
  uploads?: number[];
}

/** An empty field selects the gateway's default. */
export function OptionField({
  name,
  label,
  choices,
  text,
  values,
  onChange,
  ...constraints
}: OptionDefinition & OptionEditorProps) {
  const id = useId();
  const [draft, setDraft] = useState<string>();
  const value = values[name] ?? "";

  function commitValue(input: string): void {
    setDraft(undefined);
    onChange({ [name]: input.trim() || undefined });
  }

  if (!choices && !text) {
    return (
      <NumberField
        label={label}
        {...constraints}
        value={value ? Number(value) : null}
        decimals={/\.(\d{1,12})$/.exec(value)?.[1]?.length ?? (/^-?\d+$/.test(value) ? 0 : undefined)}
        onChange={(number) => commitValue(String(number))}
        onClear={() => commitValue("")}
      />
    );
  }

  return (
    <div class="field">
      <label for={id}>{label}</label>
      {choices ? (
        <select id={id} value={value} onChange={(event) => commitValue(event.currentTarget.value)}>
          <option value="">{getText("analysis.auto")}</option>
          {choices.map((choice) => (
            <option key={choice} value={choice}>
              {choice === "true" ? getText("shared.yes") : getDisplayName(choice)}
            </option>
          ))}
        </select>
      ) : (
        <span class="field-box analysis-text">
          <input
            id={id}
            type="text"
            autocomplete="off"
            maxLength={100}
            placeholder={getText("analysis.auto")}
            value={draft ?? value}
            onInput={(event) => setDraft(event.currentTarget.value)}
            onChange={(event) => commitValue(event.currentTarget.value)}
          />
        </span>
      )}
    </div>
  );
}

interface OptionGroupProps extends OptionEditorProps {
  title: string;
  /** Included in the accessible name. */
  fileName?: string;
  /** Overrides the accessible name. */
  label?: string;
  options: OptionDefinition[];
  requiredSettings?: RequiredSettings;
}

/** A collapsible group, which opens when `requiredSettings` names one of its options. */
export function OptionGroup({ title, fileName, label, options, requiredSettings, ...editorProps }: OptionGroupProps) {
  const [open, setOpen] = useState(false);
  const setCount = options.filter(({ name }) => editorProps.values[name]).length;
  return (
    <details
      class="analysis-details"
      aria-label={label ?? (fileName ? getText("analysis.import-of", { name: fileName }) : title)}
      open={open || options.some(({ name }) => requiredSettings?.settings?.includes(name))}
      onToggle={(event) => setOpen(event.currentTarget.open)}
    >
      <summary>
        {title} {setCount > 0 && <span class="hint">({getText("analysis.set-count", { count: setCount })})</span>}
      </summary>
      <div class="analysis-fields">
        {options.map((option) => (
          <OptionField key={option.name} {...option} {...editorProps} />
        ))}
      </div>
    </details>
  );
}
