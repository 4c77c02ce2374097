import { getText } from "../../language";
import { getPayloadText } from "../../language/gatewayText";
import { type Commands, getTopic, type ModelName, online, sendCommand, unlocked } from "../../rig";
import {
  Badge,
  Card,
  Choice,
  capitalizeSentence,
  formatFixed,
  formatSignificant,
  isFiniteNumber,
  Notice,
  NumberField,
  Readout,
  useTask,
} from "../../ui";

const models = [
  ["wk2", "WK2"],
  ["wk3", "WK3"],
  ["wk4s", getText("live.wk4-series")],
  ["wk4p", getText("live.wk4-parallel")],
] as const;

const modelNames: Record<ModelName, string> = {
  wk2: getText("live.two-element-windkessel"),
  wk3: getText("live.three-element-windkessel"),
  wk4s: getText("live.wk4s-name"),
  wk4p: getText("live.wk4p-name"),
};

const modes = [
  ["fitted", getText("live.fitted")],
  ["manual", getText("live.by-hand")],
] as const;

const parameters = [
  { field: "r", label: getText("common.resistance-r"), unit: "mmHg·s/mL", models: /./ },
  { field: "c", label: getText("common.compliance-c"), unit: "mL/mmHg", models: /./ },
  { field: "zc", label: getText("common.impedance-zc"), unit: "mmHg·s/mL", models: /wk[34]/ },
  { field: "l", label: getText("common.inertance-l"), unit: "mmHg·s²/mL", models: /wk4/ },
] as const;

/** The live model's parameters. The instructor can select the model and set them manually. */
export function TwinCard() {
  const twin = getTopic("twin").value;
  const commandTask = useTask([online.value, twin?.model, twin?.mode]);
  if (!twin) return null;
  const sendTwinCommand = (fields: Commands["twin"]) => commandTask.run(() => sendCommand("twin", fields));
  const modelParameters = parameters.filter(({ models }) => models.test(twin.model));
  const editing = unlocked.value && twin.mode === "manual";
  const spreadPercent = Math.ceil((100 * (twin.c_uncertainty ?? NaN)) / (twin.c ?? NaN));
  const origins = (
    <>
      {getTopic("info").value?.simulated && <Badge kind="simulated" />}
      <Badge kind="derived" />
    </>
  );
  return (
    <Card title={getText("field.twin")} class={online.value ? "live-twin" : "live-twin stale"} actions={origins}>
      <p class="hint">
        {modelNames[twin.model]}, {twin.mode === "fitted" ? getText("live.mode-fitted") : getText("live.set-by-hand")}.
      </p>
      {editing && (
        <fieldset class="stack" disabled={!online.value}>
          {[...modelParameters, { field: "floor_mmhg", label: getText("field.floor_mmhg"), unit: "mmHg" } as const].map(
            ({ field, label, unit }) => (
              <NumberField
                key={field}
                {...{ label, unit }}
                value={twin[field]}
                decimals={field === "floor_mmhg" ? 1 : undefined}
                onChange={(value) => sendTwinCommand({ mode: "manual", [field]: value })}
              />
            ),
          )}
        </fieldset>
      )}
      <div class="readouts">
        {!editing &&
          modelParameters.map(({ field, label, unit }) => (
            <Readout
              key={field}
              label={field === "c" && isFiniteNumber(spreadPercent) ? `${label} ±${spreadPercent}%` : label}
              unit={unit}
              color="model"
              value={formatSignificant(twin[field])}
            />
          ))}
        <Readout label={getText("live.decay-rc")} unit="s" decimals={2} value={(twin.r ?? NaN) * (twin.c ?? NaN)} />
        <Readout
          label={getText("live.residual")}
          unit={/* untranslated: a unit */ "mmHg rms"}
          decimals={1}
          value={twin.rms_mmhg}
        />
      </div>
      {!editing && isFiniteNumber(twin.floor_mmhg) && Math.abs(twin.floor_mmhg) >= 3 && (
        <p class="hint">
          {getText("live.floor-hint", {
            floor_mmhg: formatFixed(twin.floor_mmhg),
          })}
        </p>
      )}
      {twin.reason &&
        (twin.findings ? (
          <Notice level="warning">{capitalizeSentence(getPayloadText(twin, "reason"))}</Notice>
        ) : (
          <p class="hint">{capitalizeSentence(getPayloadText(twin, "reason"))}</p>
        ))}
      {unlocked.value && (
        <>
          <Choice
            label={getText("live.elements-of-twin")}
            options={models}
            value={twin.model}
            disabled={!online.value}
            onChange={(model) => sendTwinCommand({ model })}
          />
          <Choice
            label={getText("field.mode")}
            options={modes}
            value={twin.mode}
            disabled={!online.value}
            onChange={(mode) => sendTwinCommand({ mode })}
          />
        </>
      )}
      <Notice level="error">{commandTask.error}</Notice>
    </Card>
  );
}
