import { limits } from "../../api/cmd-record";
import { getText } from "../../language";
import type { Plan } from "../../rig";
import { NumberField, Toggle } from "../../ui";
import { formatLength } from "./protocol";
import { countSteps, type Sweep } from "./sweep";

interface Props {
  sweep: Sweep;
  /** The gateway's preview, or undefined if the text is invalid. */
  plan?: Plan;
  onChange(sweep: Sweep): void;
}

/** A form that generates a sweep protocol. */
export function SweepForm({ sweep, plan, onChange }: Props) {
  const updateSweep = (changes: Partial<Sweep>) => onChange({ ...sweep, ...changes });
  const renderTextField = (field: "name" | "rates" | "duties" | "waitText", label: string, placeholder?: string) => (
    <label>
      {label}
      <input
        {...limits.name}
        value={sweep[field] ?? ""}
        placeholder={placeholder}
        onInput={(event) => updateSweep({ [field]: event.currentTarget.value })}
      />
    </label>
  );
  const renderSecondsField = (field: "settle" | "seconds", label: string, min: number) => (
    <NumberField
      label={label}
      unit="s"
      min={min}
      max={3600}
      value={sweep[field]}
      disabled={field === "settle" && sweep.steady}
      onChange={(value) => updateSweep({ [field]: value })}
    />
  );
  const stepCount = countSteps(sweep);
  return (
    <>
      <div class="protocols-sweep">
        {renderTextField("name", getText("shared.name"))}
        {renderTextField("rates", getText("protocols.rates-in-bpm"))}
        {renderTextField("duties", getText("protocols.duties"))}
        {renderSecondsField("seconds", getText("protocols.measure-each-for"), 1)}
        {renderSecondsField("settle", getText("protocols.settle-time"), 0)}
        <Toggle checked={sweep.steady} onChange={(steady) => updateSweep({ steady })}>
          {getText("protocols.settle-until-steady")}
        </Toggle>
        {renderTextField("waitText", getText("protocols.wait-text"), getText("protocols.wait-example"))}
      </div>
      <p role="status">
        {plan ? getText("protocols.sweep-length", { count: stepCount, time: formatLength(plan) }) : "\u00A0"}
      </p>
    </>
  );
}
