import { getText } from "../../language";
import type { LabBeat } from "../../rig";
import { Badge, Card, type Column, formatFixed, formatSignificant, Readout, Table } from "../../ui";
import type { LabResult } from "./curves";
import { formatConverted } from "./units";

const pressures = [
  [getText("common.systolic"), "systolic_mmhg"],
  [getText("common.diastolic"), "diastolic_mmhg"],
  [getText("common.mean"), "mean_mmhg"],
  [getText("shared.pulse"), "pulse_mmhg"],
] as const;

const getImpedanceLabel = ({ impedance }: LabBeat) =>
  getText("lab.impedance-at", { frequency_hz: formatSignificant(impedance.frequency_hz, 2) });

function BeatReadouts({ beat }: { beat: LabBeat }) {
  return (
    <div class="readouts">
      {pressures.map(([label, name]) => (
        <Readout
          key={name}
          label={label}
          value={beat[name]}
          decimals={2}
          unit="mmHg"
          note={formatConverted(beat[name], "pressure")}
        />
      ))}
      <Readout label="τ = RC" value={formatSignificant(beat.tau_s, 4)} unit="s" />
      <Readout
        label={getImpedanceLabel(beat)}
        value={formatSignificant(beat.impedance.modulus, 4)}
        note={`mmHg·s/mL, ${formatFixed(beat.impedance.phase_deg, 1)}°`}
      />
    </div>
  );
}

function BeatTable({ beats, first }: { beats: LabBeat[]; first: LabBeat }) {
  const columns: Column<LabBeat>[] = [
    { title: getText("shared.model"), renderCell: (beat) => beat.model },
    ...pressures.map(([title, name]) => ({
      title,
      unit: "mmHg",
      numeric: true,
      renderCell: (beat: LabBeat) => formatFixed(beat[name], 2),
    })),
    {
      title: getImpedanceLabel(first),
      unit: "mmHg·s/mL",
      numeric: true,
      renderCell: (beat) => formatSignificant(beat.impedance.modulus, 4),
    },
    {
      title: getText("lab.phase"),
      unit: "°",
      numeric: true,
      renderCell: (beat) => formatFixed(beat.impedance.phase_deg, 1),
    },
  ];
  return <Table label={getText("lab.models")} columns={columns} rows={beats} />;
}

export function Results({ result, class: extraClass }: { result: LabResult; class: string }) {
  const beats = result.models.map((model) => model.beat);
  const [first] = beats;
  const title =
    result.view === "settling"
      ? getText("lab.beat-number", { cycles: result.values.cycles })
      : getText("lab.settled-beat");
  return (
    <Card title={title} class={`lab-results ${extraClass}`} actions={<Badge kind="simulated" />}>
      {first && (beats.length > 1 ? <BeatTable beats={beats} first={first} /> : <BeatReadouts beat={first} />)}
    </Card>
  );
}
