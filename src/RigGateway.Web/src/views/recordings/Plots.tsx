import { useRef, useState } from "preact/hooks";
import { getText } from "../../language";
import { getTopic, type Recording, type RigEvent } from "../../rig";
import {
  Button,
  Chart,
  fetchJson,
  formatDuration,
  formatFixed,
  getHref,
  getNumberParam,
  Icon,
  Notice,
  type Range,
  setParams,
  Toggle,
  type Trace,
  useLoad,
} from "../../ui";
import { getRecordingPath } from "./api";
import { useGestures } from "./gestures";
import { Marks } from "./Marks";
import { RangeSelector } from "./RangeSelector";
import { createTraces } from "./traces";
import { useCurves } from "./useCurves";
import { centerRange, clampRange, getTimeUnit, zoomRange } from "./zoom";

const maxLabels = 6;

export function Plots({ recording, overlays }: { recording: Recording; overlays: Recording[] }) {
  const { id } = recording;
  const seconds = Math.max(...[recording, ...overlays].map((item) => item.seconds ?? 0));
  const range = clampRange([getNumberParam("from", 0), getNumberParam("to", seconds)], seconds);
  const [span, [unit, perUnit]] = [range[1] - range[0], getTimeUnit(range)];
  const isFullRange = span >= seconds;
  const [align, setAlign] = useState(true);
  const { curves, error } = useCurves([recording, ...overlays], range, align);
  const { result: events = [], error: eventsError } = useLoad(
    (signal) => fetchJson<RigEvent[]>(`${getRecordingPath(id)}/events`, { query: { kind: ["mark", "fault"] }, signal }),
    [recording.seconds, recording.state, getTopic("stored").value?.recordings],
  );

  function setRange(requested: Range): void {
    const [from, to] = clampRange(requested, seconds);
    const isFull = to - from >= seconds;
    setParams({ id, from: isFull ? null : +from.toFixed(3), to: isFull ? null : +to.toFixed(3) });
  }

  const charts = useRef<HTMLDivElement>(null);
  useGestures(charts, range, setRange);

  const { pressure, flow, others } = createTraces(curves, overlays.length > 0, span, perUnit);
  const visible = events.filter(({ t }) => t >= range[0] && t <= range[1]);
  const marks = visible.map(
    ({ t, kind }) => ({ x: t / perUnit, color: kind === "fault" ? "pressure" : "muted" }) as const,
  );
  const getEmptyText = (lines: Trace[]) =>
    curves.length > 0 && lines.every(({ x }) => x.length === 0) && getText("recordings.no-samples-here");
  const shared = {
    sync: "recording",
    x: { label: getText("common.time"), unit, range: [range[0] / perUnit, range[1] / perUnit] },
    sampleTimes: pressure[0]?.x,
    origin: recording.simulated ? "simulated" : "measured",
    onSelect: ([from, to]: Range) => setRange([from * perUnit, to * perUnit]),
  } as const;
  const rangeParams = isFullRange ? {} : { from: +range[0].toFixed(2), to: +range[1].toFixed(2) };

  return (
    <>
      <Notice level="error">{error ?? eventsError}</Notice>
      <div ref={charts} class="recordings-charts">
        <Chart
          {...shared}
          title={getText("common.pressure")}
          height="clamp(11rem, 27vh, 22rem)"
          y={{ label: getText("common.pressure"), unit: "mmHg" }}
          traces={pressure}
          marks={marks.map((mark, i) => ({
            ...mark,
            label: visible.length <= maxLabels ? `${events.indexOf(visible[i] as RigEvent) + 1}` : undefined,
          }))}
          empty={getEmptyText(pressure)}
        />
        <Chart
          {...shared}
          title={getText("common.flow")}
          height="clamp(10.5rem, 21vh, 16rem)"
          y={{ label: getText("common.flow"), unit: "mL/s" }}
          traces={flow}
          marks={marks}
          empty={getEmptyText(flow)}
        />
        {others.map((trace) => (
          <Chart
            {...shared}
            key={trace.label}
            title={trace.label}
            height="10.5rem"
            y={{ label: trace.label, unit: trace.unit }}
            traces={[trace]}
            marks={marks}
            empty={getEmptyText([trace])}
          />
        ))}
      </div>
      <RangeSelector envelope={curves[0]?.overview} seconds={seconds} range={range} onChange={setRange} />
      <div class="row recordings-tools">
        <div class="row">
          <Button
            small
            icon="plus"
            repeatable
            label={getText("recordings.zoom-in")}
            onClick={() => setRange(zoomRange(range, 1 / 3))}
          />
          <Button
            small
            icon="minus"
            repeatable
            label={getText("recordings.zoom-out")}
            disabled={isFullRange}
            onClick={() => setRange(zoomRange(range, 3))}
          />
          <Button small disabled={isFullRange} onClick={() => setRange([0, seconds])}>
            {getText("shared.all")}
          </Button>
          <span class="hint" title={getText("recordings.zoom-hint")}>
            {unit === "s"
              ? getText("shared.range-seconds", { from: formatFixed(range[0], 1), to: formatFixed(range[1], 1) })
              : getText("shared.range", { from: formatDuration(range[0]), to: formatDuration(range[1]) })}
          </span>
        </div>
        {overlays.length > 0 && (
          <Toggle checked={align} onChange={setAlign}>
            {getText("recordings.align-first-beats")}
          </Toggle>
        )}
        <a class="button small primary" href={getHref("analysis", { recording: id, ...rangeParams })}>
          <Icon name="analysis" />{" "}
          {isFullRange ? getText("recordings.analyse") : getText("recordings.analyse-this-stretch")}
        </a>
      </div>
      <Marks recording={recording} events={events} onShow={(t) => setRange(centerRange([0, Math.min(span, 20)], t))} />
    </>
  );
}
