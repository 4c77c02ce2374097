import { useState } from "preact/hooks";
import { limits } from "../../api/cmd-calibrate";
import { getDisplayName, getText } from "../../language";
import { type Calibration, getMeanPressure, getTopic, online, type Steadiness, sendCommand } from "../../rig";
import {
  Button,
  Card,
  Choice,
  fetchJson,
  formatDateTime,
  formatFixed,
  isFiniteNumber,
  Notice,
  NumberField,
  Readout,
  useLoad,
  useTask,
} from "../../ui";

type Procedure = "zero" | "two-point" | "clear";

const steps = {
  zero: {
    text: getText("control.zero-instructions"),
    action: getText("control.set-zero"),
  },
  "first-point": {
    text: getText("control.first-point-instructions"),
    action: getText("control.take-first-point"),
  },
  "second-point": {
    text: getText("control.second-point-instructions"),
    action: getText("control.take-second-point"),
  },
};

function describeCalibration({ method, offset_mmhg, gain, date_utc }: Calibration): string {
  if (method === "none") return getText("control.uncalibrated");
  const methodName = method === "zero" ? getText("control.zeroed") : getText("control.two-point-method");
  const withDate = date_utc
    ? getText("control.calibrated-on", { method: methodName, date: formatDateTime(date_utc) })
    : methodName;
  // Each start makes a new demo rig, with a new transducer.
  const summary =
    getTopic("info").value?.source === "demo"
      ? getText("control.calibrated-until-restart", { method: methodName })
      : withDate;
  return getText("control.calibration-summary", {
    summary,
    offset: formatFixed(offset_mmhg, 1),
    gain: formatFixed(gain, 3),
  });
}

export function CalibrationCard() {
  const pressures = getTopic("info").value?.channels.filter(({ quantity }) => quantity === "pressure") ?? [];
  const [selected, setSelected] = useState("pressure");
  const channel = pressures.some(({ name }) => name === selected) ? selected : "pressure";
  const calibration = (channel === "pressure" ? getTopic("calibration") : getTopic(`calibration/${channel}`)).value;
  const [procedure, setProcedure] = useState<Procedure>();
  const [saved, setSaved] = useState(false);
  if (!calibration) return null;

  function closeWizard(isSaved: boolean): void {
    setProcedure(undefined);
    setSaved(isSaved);
  }

  return (
    <Card title={getText("field.calibrate")}>
      {pressures.length > 1 && (
        <Choice
          label={getText("field.channel")}
          options={pressures.map(({ name }) => [name, getDisplayName(name)] as const)}
          value={channel}
          disabled={procedure !== undefined}
          onChange={(name) => {
            setSelected(name);
            setSaved(false);
          }}
        />
      )}
      {saved && !procedure ? (
        <Notice level="success">{describeCalibration(calibration)}</Notice>
      ) : (
        <p class="muted">{describeCalibration(calibration)}</p>
      )}
      {procedure ? (
        <CalibrationWizard key={channel} channel={channel} procedure={procedure} onClose={closeWizard} />
      ) : (
        <div class="row">
          <Button onClick={() => setProcedure("zero")}>{getText("control.zero")}</Button>
          <Button onClick={() => setProcedure("two-point")}>{getText("control.two-points")}</Button>
          {calibration.method !== "none" && (
            <Button onClick={() => setProcedure("clear")}>{getText("control.remove")}</Button>
          )}
        </div>
      )}
    </Card>
  );
}

function CalibrationWizard({
  channel,
  procedure,
  onClose,
}: {
  channel: string;
  procedure: Procedure;
  onClose(isSaved: boolean): void;
}) {
  const firstStep = procedure === "two-point" ? "first-point" : procedure;
  const [step, setStep] = useState<keyof typeof steps | "clear">(firstStep);
  const [mmhg, setMmhg] = useState<number | null>(0);
  const running = getTopic("pacing").value?.state === "running";
  const calibrationTask = useTask([online.value, running, mmhg]);

  async function submitStep(mmhg: number): Promise<void> {
    if (
      !(await calibrationTask.run(() =>
        sendCommand("calibrate", { step, channel, mmhg: step === "clear" ? undefined : mmhg }),
      ))
    )
      return;
    if (step !== "first-point") return onClose(true);
    setStep("second-point");
    setMmhg(null);
  }

  return (
    <>
      {running && <Notice level="warning">{getText("control.stop-pump-first")}</Notice>}
      <p role="status">{step === "clear" ? getText("control.clear-instructions") : steps[step].text}</p>
      {step !== "clear" && (
        <>
          <CurrentPressure channel={channel} />
          <NumberField
            key={step}
            label={getText("field.mmhg")}
            unit="mmHg"
            {...limits.mmhg}
            value={mmhg}
            onChange={setMmhg}
          />
        </>
      )}
      <Notice level="error">{calibrationTask.error}</Notice>
      <div class="row">
        <Button
          kind="primary"
          disabled={running || calibrationTask.busy || !online.value}
          onClick={() =>
            mmhg === null
              ? calibrationTask.run(() => Promise.reject(getText("control.reference-required")))
              : submitStep(mmhg)
          }
        >
          {step === "clear" ? getText("control.remove-calibration") : steps[step].action}
        </Button>
        <Button kind="quiet" skipValidation onClick={() => onClose(false)}>
          {getText("common.cancel")}
        </Button>
      </div>
    </>
  );
}

function CurrentPressure({ channel }: { channel: string }) {
  const { result, error } = useLoad(
    (signal) => fetchJson<Steadiness>("/api/calibration/steadiness", { query: { channel }, signal }),
    [getTopic("health").value?.t],
  );
  const value = online.value ? getMeanPressure(channel) : null;
  const note =
    !isFiniteNumber(value) || !result || error
      ? getText("control.no-data")
      : result.steady
        ? getText("control.steady")
        : getText("control.still-moving-wait");
  return (
    <Readout
      label={getText("control.it-reads-now")}
      unit="mmHg"
      color="pressure"
      decimals={1}
      value={value}
      note={note}
    />
  );
}
