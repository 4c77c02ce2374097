import { getText } from "../../language";
import type { PatientReport, Vitals } from "../../rig";
import { formatFixed, Readout } from "../../ui";
import { type VitalName, vitalFormats } from "./report";

/** The last minute's values, each with its value before the intervention. */
export function Readouts({ report, names, large }: { report: PatientReport; names: VitalName[]; large?: boolean }) {
  return (
    <div class={`readouts patient-readouts ${large ? "large" : ""}`}>
      {names.map((name) => {
        const [label, unit, decimals, factor = 1] = vitalFormats[name];
        const formatValue = (vitals: Vitals) => formatFixed((vitals[name] ?? Number.NaN) * factor, decimals);
        const color = !large || name === "bpm" ? "text" : unit === "mmHg" ? "pressure" : "flow";
        const note = report.before && getText("patient.previous-value", { value: formatValue(report.before) });
        return <Readout key={name} {...{ label, unit, color, note, large }} value={formatValue(report)} />;
      })}
    </div>
  );
}
