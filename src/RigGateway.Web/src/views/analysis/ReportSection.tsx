import "./analysis.css";
import { getText } from "../../language";
import type { Grid, Sheet, SheetAxis } from "../../rig";
import { type Axis, Card, Chart, type Range, Readout, Table } from "../../ui";

function toChartAxis({ names, ...axis }: SheetAxis): Axis {
  return names ? { ...axis, range: [-0.5, names.length - 0.5], formatValue: (index) => names[index] ?? "" } : axis;
}

/** Styles the ± part separately, so that it wraps under the value on a phone. */
function renderValueCell(text = "") {
  const [value, error] = text.split(" ± ");
  return (
    <>
      {value} {error && <span class="analysis-error">± {error}</span>}
    </>
  );
}

function SectionTable({ title, columns, rows, notes, folded }: Grid) {
  const body = (
    <>
      {rows.length === 1 && !folded ? (
        <div class="readouts analysis-row">
          {columns.map(({ label, unit }, i) => (
            <Readout key={label} label={label} value={rows[0]?.[i]} note={unit} />
          ))}
        </div>
      ) : (
        <Table
          label={title}
          rows={rows}
          columns={columns.map(({ label, unit }, i) => ({
            title: label,
            unit,
            numeric: i > 0,
            renderCell: (row: string[]) =>
              i > 0 ? renderValueCell(row[i]) : <span class="analysis-name">{row[i]}</span>,
          }))}
        />
      )}
      {notes.map((note) => (
        <p key={note} class="hint">
          {note}
        </p>
      ))}
    </>
  );
  return folded ? (
    <details class="analysis-details analysis-table">
      <summary>{title}</summary>
      {body}
    </details>
  ) : (
    <div class="analysis-table">
      <h3>{title}</h3>
      {body}
    </div>
  );
}

type Props = Sheet["sections"][number] & { simulated: boolean; onSelectRange?(range: Range): void };

export function ReportSection({ simulated, onSelectRange, title, text, charts, tables }: Props) {
  return (
    <Card title={title}>
      <p class="hint analysis-lead">
        {text}
        {charts.some((chart) => chart.timeline) && <span class="analysis-mouse"> {getText("analysis.drag-hint")}</span>}
      </p>
      {charts.length > 0 && (
        <div class="columns analysis-charts">
          {charts.map(({ timeline, ...chart }) => (
            <Chart
              key={chart.title}
              {...chart}
              x={toChartAxis(chart.x)}
              y={toChartAxis(chart.y)}
              height="13rem"
              origin={simulated ? "simulated" : undefined}
              onSelect={timeline ? onSelectRange : undefined}
            />
          ))}
        </div>
      )}
      {tables.map((grid) => (
        <SectionTable key={grid.title} {...grid} />
      ))}
    </Card>
  );
}
