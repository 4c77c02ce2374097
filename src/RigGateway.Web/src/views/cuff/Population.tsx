import { useState } from "preact/hooks";
import { getText } from "../../language";
import type { CuffStudy } from "../../rig";
import { subscriptionCount } from "../../rig/connection";
import { Button, Card, Chart, Choice, formatFixed, isFiniteNumber, Progress, runJob, Table, useTask } from "../../ui";
import { type Method, methods, selectByMethod } from "./methods";
import { formatSigned } from "./Readings";

const pressureKinds = ["systolic", "diastolic"] as const;
type PressureKind = (typeof pressureKinds)[number];

const titles = { systolic: getText("common.systolic"), diastolic: getText("common.diastolic") };
const getErrors = (study: CuffStudy, method: Method, part: PressureKind) =>
  selectByMethod(method, study.recommended, study.methods)[part];

function BlandAltman({ study, method, part }: { study: CuffStudy; method: Method; part: PressureKind }) {
  const pairs = study.subjects.flatMap((subject) => {
    const [estimate, truth] = [selectByMethod(method, subject.recommended, subject.methods), subject.truth].map(
      (pressures) => pressures[`${part}_mmhg`],
    );
    return isFiniteNumber(estimate) && isFiniteNumber(truth)
      ? [{ mean: (estimate + truth) / 2, error: estimate - truth }]
      : [];
  });
  const { mean_error_mmhg: bias, sd_mmhg: sd } = getErrors(study, method, part);
  return (
    <Chart
      title={`${titles[part]}, Bland-Altman`}
      origin="simulated"
      height="15rem"
      loop
      x={{ label: getText("cuff.bland-altman-x"), unit: "mmHg" }}
      y={{ label: getText("cuff.error"), unit: "mmHg", include: [-12, 12] }}
      marks={[-1.96, 0, 1.96].map((sds) => ({
        y: bias + sds * sd,
        label: sds ? formatSigned(bias + sds * sd) : undefined,
      }))}
      traces={[
        {
          label: method.name,
          color: method.color,
          style: "points",
          width: 2.5,
          opacity: 0.75,
          x: pairs.map((pair) => pair.mean),
          y: pairs.map((pair) => pair.error),
        },
      ]}
    />
  );
}

/** The methods over a hundred simulated people. */
export function Population() {
  const task = useTask<CuffStudy>([subscriptionCount.value]);
  const [selected, setSelected] = useState<string>("recommended");
  const method = methods.find(({ key }) => key === selected) ?? methods[0];
  const study = task.result;
  const runStudy = (movement: boolean) =>
    task.run((signal, progress) => runJob("/api/cuff/population", { query: { movement }, signal }, progress));
  return (
    <Card title={getText("cuff.hundred-simulated-people")}>
      <p class="hint prose">{getText("cuff.population-hint")}</p>
      <div class="row">
        <Button onClick={() => runStudy(false)}>{getText("cuff.measure-at-rest")}</Button>
        <Button onClick={() => runStudy(true)}>{getText("field.movement")}</Button>
      </div>
      <Progress task={task} label={getText("cuff.measuring")} />
      {study && (
        <>
          <Table<Method>
            label={getText("cuff.errors")}
            rows={methods}
            columns={[
              {
                title: study.movement ? getText("cuff.moving") : getText("common.at-rest"),
                renderCell: ({ name }) => name,
              },
              ...pressureKinds.map((part) => ({
                title: part === "systolic" ? getText("cuff.systolic-error") : getText("cuff.diastolic-error"),
                unit: getText("cuff.mean-sd"),
                numeric: true,
                renderCell: (row: Method) =>
                  `${formatSigned(getErrors(study, row, part).mean_error_mmhg)} ± ${formatFixed(getErrors(study, row, part).sd_mmhg, 1)}`,
              })),
            ]}
          />
          <Choice<string>
            label={getText("shared.method")}
            options={methods.map(({ key, name }) => [key, name])}
            value={selected}
            onChange={setSelected}
          />
          <div class="columns">
            {pressureKinds.map((part) => (
              <BlandAltman key={part} {...{ study, method, part }} />
            ))}
          </div>
        </>
      )}
    </Card>
  );
}
