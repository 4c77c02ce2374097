import "./steps.css";
import { useState } from "preact/hooks";
import { formatDecimal, getText } from "../../language";
import { getTopic, online, type StepQuantity, type StepRow, type StepTable } from "../../rig";
import {
  Button,
  Card,
  Chart,
  type Column,
  downloadFile,
  fetchJson,
  formatFixed,
  missingValueText,
  Notice,
  Progress,
  Table,
  useLoad,
  useTask,
} from "../../ui";
import { getRecordingPath } from "./api";
import { createStepTraces, getSpread } from "./steps";

const axes = {
  step: { label: getText("shared.step") },
  bpm: { label: getText("common.rate"), unit: getText("common.bpm") },
  duty: { label: getText("common.duty") },
  target: { label: getText("recordings.target-pressure"), unit: "mmHg" },
};

const formats = [
  ["csv", getText("recordings.table-as-csv")],
  ["xlsx", getText("recordings.table-as-excel")],
  ["svg", getText("recordings.figure-as-svg")],
  ["png", getText("recordings.figure-as-png")],
] as const;

const flagNames = {
  "wrong-rate": getText("recordings.wrong-rate"),
  "skipped-beats": getText("recordings.skipped-beats"),
  "cut-short": getText("recordings.cut-short"),
};

/** The flags stand in the first column, which a phone shows without scrolling. */
const renderStep = ({ label, after_wait, flags }: StepRow) => (
  <>
    {label}
    {after_wait && <div class="hint">{after_wait}</div>}
    {flags.length > 0 && <div class="hint invalid">{flags.map((flag) => flagNames[flag]).join(", ")}</div>}
  </>
);

const conditionColumns: Column<StepRow>[] = [
  { title: getText("shared.step"), renderCell: renderStep },
  { title: getText("shared.from"), unit: "s", numeric: true, renderCell: ({ from }) => formatFixed(from, 1) },
  { title: getText("shared.to"), unit: "s", numeric: true, renderCell: ({ to }) => formatFixed(to, 1) },
  {
    title: getText("common.rate"),
    unit: getText("common.bpm"),
    numeric: true,
    renderCell: ({ bpm }) => formatDecimal(bpm ?? missingValueText),
  },
  {
    title: getText("recordings.measured-rate"),
    unit: getText("common.bpm"),
    numeric: true,
    renderCell: (row) => formatFixed(row.measured_bpm, 1),
  },
  { title: getText("common.duty"), numeric: true, renderCell: ({ duty }) => formatDecimal(duty ?? missingValueText) },
  { title: getText("shared.beats"), numeric: true, renderCell: ({ beats }) => beats },
  {
    title: getText("recordings.settled"),
    renderCell: ({ settled }) =>
      settled ? getText("shared.yes") : <strong class="invalid">{getText("recordings.no")}</strong>,
  },
];

const createQuantityColumn = ({ key, label, unit, decimals }: StepQuantity): Column<StepRow> => ({
  title: label,
  unit,
  numeric: true,
  renderCell(row) {
    const { mean, sd } = getSpread(row, key);
    return formatFixed(mean, decimals) + (sd === null ? "" : ` ± ${formatFixed(sd, decimals)}`);
  },
});

/** A recording's step table and figures. It reloads when `progressKey` changes, and renders nothing without rows. */
export function StepsCard({ id, progressKey }: { id: string; progressKey: unknown }) {
  const route = `${getRecordingPath(id)}/steps`;
  const revision = getTopic("stored").value?.recordings;
  const load = useLoad((signal) => fetchJson<StepTable>(route, { signal }), [progressKey, revision]);
  const [key, setKey] = useState("mean_mmhg");
  const saveTask = useTask([online.value, key]);
  const table = load.result;
  const quantity = table?.quantities.find((item) => item.key === key);
  if (load.problem?.status === 404) return null;
  if (!table?.steps.length || !quantity) return <Notice level="error">{load.error}</Notice>;

  const downloadSteps = (format: string) =>
    saveTask.run((signal) =>
      downloadFile(`${route}/${format}`, {
        query: ["svg", "png"].includes(format) ? { quantity: key } : {},
        signal,
      }),
    );
  const quantitySelect = (
    <select aria-label={getText("field.quantity")} value={key} onChange={(event) => setKey(event.currentTarget.value)}>
      {table.quantities.map((item) => (
        <option key={item.key} value={item.key}>
          {item.label}
        </option>
      ))}
    </select>
  );
  return (
    <Card title={getText("recordings.table-of-steps")} class="recordings-steps" actions={quantitySelect}>
      <Notice level="error">{load.error}</Notice>
      {(table.steps.length > 1 ? table.figures : []).map((figure, index) => (
        <Chart
          key={index}
          title={quantity.label}
          origin={table.simulated ? "simulated" : ["r", "c"].includes(key) ? "derived" : "measured"}
          height="clamp(12rem, 32vh, 22rem)"
          loop
          actions={<span />}
          x={axes[figure.against]}
          y={{ label: quantity.label, unit: quantity.unit }}
          traces={createStepTraces(table.steps, figure, key)}
        />
      ))}
      <Table
        label={getText("shared.steps")}
        columns={[...conditionColumns, ...table.quantities.map(createQuantityColumn)]}
        rows={table.steps}
      />
      <p class="hint">
        {table.simulated ? getText("recordings.steps-hint-simulated") : getText("recordings.steps-hint")}{" "}
        {getText("recordings.derived-hint")}
      </p>
      <div class="row">
        {formats.map(([format, label]) => (
          <Button key={format} small icon="download" disabled={saveTask.busy} onClick={() => downloadSteps(format)}>
            {label}
          </Button>
        ))}
      </div>
      <Progress task={saveTask} label={getText("shared.downloading")} />
    </Card>
  );
}
