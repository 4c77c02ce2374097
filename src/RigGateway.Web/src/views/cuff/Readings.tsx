import { getDisplayName, getText, language } from "../../language";
import type { CuffReport, Pressures } from "../../rig";
import { Badge, Card, type Color, type Column, capitalizeSentence, formatFixed, isFiniteNumber, Table } from "../../ui";
import { methods, selectByMethod } from "./methods";

interface Row {
  name: string;
  description: string;
  color: Color;
  estimate?: Pressures;
  /** The pressures that the blend excludes. */
  excluded?: string[];
}

export const formatSigned = (value: number | null, decimals = 1) =>
  formatFixed(value, decimals).replace(/^(?=.*[1-9])\d/, "+$&");

/** Each method's estimate beside the true pressure. Without `report` it shows dashes, at the same size. */
export function Readings({ report }: { report?: CuffReport }) {
  const truth = report?.truth;
  const rows: Row[] = [
    { name: getText("cuff.true"), description: getText("cuff.pressure-in-artery"), color: "pressure", estimate: truth },
    ...methods.map((method) => ({
      ...method,
      estimate: report && selectByMethod<Pressures>(method, report, report.methods),
      excluded: report && selectByMethod<string[]>(method, [], report.left_out),
    })),
  ];
  const limits = rows
    .flatMap(({ estimate }) => [estimate?.diastolic_mmhg, estimate?.systolic_mmhg])
    .filter(isFiniteNumber);
  const [min, max] = [Math.min(...limits) - 3, Math.max(...limits) + 3];

  function renderRange(pressures: Pressures | undefined, kind: string) {
    const [low, high] = [pressures?.diastolic_mmhg, pressures?.systolic_mmhg];
    const formatPercent = (mmHg: number) => `${(100 * mmHg) / (max - min)}%`;
    return (
      isFiniteNumber(low) &&
      isFiniteNumber(high) && (
        <span class={kind} style={{ left: formatPercent(low - min), width: formatPercent(high - low) }} />
      )
    );
  }

  const createPressureColumn = (title: string, part: keyof Pressures): Column<Row> => ({
    title,
    numeric: true,
    renderCell({ estimate }) {
      const [value, actual] = [estimate?.[part], truth?.[part]];
      return (
        <>
          {formatFixed(value, 1)}
          <span class="cuff-error">
            {estimate !== truth && isFiniteNumber(value) && isFiniteNumber(actual) && formatSigned(value - actual)}
          </span>
        </>
      );
    },
  });

  const methodColumn: Column<Row> = {
    title: getText("shared.method"),
    renderCell: ({ name, description, color, estimate, excluded = [] }) => (
      <div class="cuff-method" style={{ "--tone": `var(--${color})` }}>
        <span>
          <strong>{name}</strong> <span class="hint">{description}</span>
          {excluded.length > 0 && (
            <em class="cuff-left-out">
              {capitalizeSentence(
                getText("cuff.excluded", {
                  pressures: new Intl.ListFormat(language).format(excluded.map(getDisplayName)),
                }),
              )}
            </em>
          )}
        </span>
        <span class="cuff-range">
          {renderRange(truth, "truth")}
          {renderRange(estimate, "read")}
        </span>
      </div>
    ),
  };

  return (
    <Card title={getText("cuff.readings-in-mmhg")} class="cuff-readings" actions={<Badge kind="simulated" />}>
      <Table
        label={getText("cuff.readings")}
        rows={rows}
        columns={[
          methodColumn,
          createPressureColumn(getText("common.systolic"), "systolic_mmhg"),
          createPressureColumn(getText("common.diastolic"), "diastolic_mmhg"),
          createPressureColumn(getText("common.mean"), "mean_mmhg"),
        ]}
      />
      <p class="hint">{getText("cuff.blend-hint")}</p>
    </Card>
  );
}
