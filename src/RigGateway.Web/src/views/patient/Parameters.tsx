import { findLabel, getText } from "../../language";
import type { PatientParameters } from "../../rig";
import { Button, fetchJson, Notice, NumberField, useLoad } from "../../ui";

interface Props {
  values: Record<string, number>;
  onChange(values: Record<string, number>): void;
}

const formatName = (name: string) =>
  name
    .split(".")
    .map((segment) => findLabel("parameter", segment) ?? segment)
    .join(" › ");
const getGroup = ({ name }: { name: string }) => name.slice(0, Math.max(0, name.lastIndexOf("."))) || "body";

/** Overrides of the model's parameters, selected from a list that is grouped by organ. */
export function Parameters({ values, onChange }: Props) {
  const list = useLoad((signal) => fetchJson<PatientParameters>("/api/patient/parameters", { signal }), []);
  const all = list.result?.parameters ?? [];
  const addParameter = (select: HTMLSelectElement) => {
    const selected = all.find(({ name }) => name === select.value);
    if (selected) onChange({ [selected.name]: selected.default, ...values });
    select.value = "";
  };

  return (
    <>
      <select aria-label={getText("field.set")} onChange={(event) => addParameter(event.currentTarget)}>
        <option value="">{getText("patient.change-any-parameter")}</option>
        {[...new Set(all.map(getGroup))].map((group) => (
          <optgroup key={group} label={formatName(group)}>
            {all
              .filter((parameter) => getGroup(parameter) === group)
              .map(({ name }) => (
                <option key={name} value={name}>
                  {formatName(name.slice(name.lastIndexOf(".") + 1))}
                </option>
              ))}
          </optgroup>
        ))}
      </select>
      <Notice level="error">{list.error}</Notice>
      {Object.entries(values).map(([name, value]) => {
        const definition = all.find((parameter) => parameter.name === name);
        const { [name]: _, ...others } = values;
        return (
          <div key={name} class="patient-parameter">
            <NumberField
              label={formatName(name)}
              {...{ value, min: definition?.min, max: definition?.max }}
              digits={8}
              hint={
                definition && getText("patient.default-value", { value: definition.default, unit: definition.unit })
              }
              onChange={(input) => onChange({ ...values, [name]: input })}
            />
            <Button
              small
              skipValidation
              kind="quiet"
              icon="close"
              label={getText("patient.undo", { name: formatName(name) })}
              onClick={() => onChange(others)}
            />
          </div>
        );
      })}
    </>
  );
}
