import { getText } from "../../language";
import { type Beat, getMeanPressure } from "../../rig";
import { formatFixed, Readout } from "../../ui";
import { pausedSnapshot } from "./snapshot";

export const formatPressures = (beat: Beat) => `${formatFixed(beat.systolic_mmhg)}/${formatFixed(beat.diastolic_mmhg)}`;

/** Systolic/diastolic of `beat`, or the mean pressure of the last second if there is no beat. */
export function PressureReadout({ beat, ...style }: { beat: Beat | undefined; large?: boolean; note?: string }) {
  const [label, value] = beat
    ? [getText("live.systolic-diastolic"), formatPressures(beat)]
    : [getText("live.pressure-no-beat"), pausedSnapshot.value ? null : getMeanPressure()];
  return <Readout {...style} label={label} value={value} unit="mmHg" color="pressure" />;
}
