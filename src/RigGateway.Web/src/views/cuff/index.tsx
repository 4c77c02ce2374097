import "./cuff.css";
import { useRef, useState } from "preact/hooks";
import { getText } from "../../language";
import { type CuffReport, getTopic, type Pressures } from "../../rig";
import {
  Button,
  Card,
  Choice,
  capitalizeSentence,
  Form,
  fetchJson,
  formatFixed,
  isFiniteNumber,
  missingValueText,
  Notice,
  Readout,
  setParams,
  useLoad,
} from "../../ui";
import { CuffCharts } from "./CuffCharts";
import { CuffSettings, getCuffSettings } from "./CuffSettings";
import { Gauge } from "./Gauge";
import { Population } from "./Population";
import { truncateCurve, usePlayback } from "./playback";
import { Readings } from "./Readings";

const sources = [
  ["rig", getText("cuff.rig-pressure")],
  ["test-wave", getText("cuff.test-wave")],
] as const;

const formatPressures = (pressures?: Pressures) =>
  isFiniteNumber(pressures?.systolic_mmhg)
    ? `${formatFixed(pressures.systolic_mmhg)}/${formatFixed(pressures.diastolic_mmhg)}`
    : missingValueText;

/** `startReading` uses new beats. A changed setting reuses the same beats, to isolate its effect. */
function useReading() {
  const query = getCuffSettings();
  const [readingNumber, setReadingNumber] = useState(0);
  const last = useRef<{ readingNumber: number; until?: number }>(null);
  const { result, error, busy } = useLoad(
    async (signal) => {
      const until = last.current?.readingNumber === readingNumber ? last.current.until : undefined;
      const report = await fetchJson<CuffReport>("/api/cuff", { query: { ...query, until }, signal });
      last.current = { readingNumber, until: report.until };
      return { readingNumber, report };
    },
    [readingNumber, JSON.stringify(query)],
  );
  return { ...(error ? undefined : result), error, busy, startReading: () => setReadingNumber(readingNumber + 1) };
}

export default function Cuff() {
  const { report, readingNumber, error, busy, startReading } = useReading();
  const time = usePlayback(readingNumber, report?.traces.cuff.x.at(-1) ?? 0);
  const finished = time === Infinity ? report : undefined;
  const gaugeMmHg = report && !finished ? (truncateCurve(report.traces.cuff, time).y.at(-1) ?? 0) : 0;
  const measured = report?.source === "rig" && getTopic("info").value?.simulated === false;
  return (
    <>
      <div class="with-panel cuff-panels">
        <Form>
          <div class="stack">
            <Card class="cuff-instrument">
              <Choice<string>
                label={getText("field.source")}
                options={sources}
                value={getCuffSettings().source}
                onChange={(source) => setParams({ source })}
              />
              <Gauge mmHg={gaugeMmHg} estimate={finished} truth={report?.truth} />
              <div class="readouts" aria-live="polite" aria-busy={busy}>
                <Readout
                  label={getText("common.cuff")}
                  value={formatPressures(finished)}
                  color="a"
                  origin="simulated"
                  large
                  note="mmHg"
                />
                <Readout
                  label={getText("cuff.true")}
                  value={formatPressures(report?.truth)}
                  color="pressure"
                  origin={report && (measured ? "measured" : "simulated")}
                  large
                  note="mmHg"
                />
              </div>
              <Button kind="primary" icon="cuff" onClick={startReading}>
                {getText("cuff.take-cuff-reading")}
              </Button>
              <Notice level="error">{error}</Notice>
              {finished?.refusal && (
                <Notice level="warning" title={getText("cuff.no-reading")}>
                  {capitalizeSentence(finished.refusal.message)}
                </Notice>
              )}
              <p class="hint">{getText("cuff.disclaimer")}</p>
            </Card>
            <CuffSettings />
          </div>
        </Form>
        <div class="stack">
          <Readings report={finished} />
          <Notice level="warning">{finished?.warnings.map(capitalizeSentence).join(" ")}</Notice>
          <CuffCharts measured={measured} report={report} time={time} />
        </div>
      </div>
      <Population />
    </>
  );
}
