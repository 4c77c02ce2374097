import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import { getText } from "../../language";
import type { Cue, Plan } from "../../rig";
import { Chart, formatDuration, type Mark, type Trace } from "../../ui";
import { createStepSeries, groupCuesByTime } from "./protocol";

interface Props {
  plan: Plan;
  /** The elapsed time, if the protocol is running. */
  seconds?: number;
  /** Shown beside the cues. */
  children?: ComponentChildren;
}

const maxCues = 24;
const timeAxis = { label: getText("common.time"), unit: "s" };

const cueNames: Record<Cue["kind"], string> = {
  step: getText("shared.step"),
  prompt: getText("protocols.prompt"),
  mark: getText("shared.mark"),
  record: getText("protocols.recording-starts"),
  "record-stop": getText("protocols.recording-stops"),
};

function createTraces({ periods, duties, pauses }: Plan): Record<"rate" | "duty", Trace> {
  const rates = periods?.map((period) => 60 / period);
  return {
    rate: {
      label: getText("common.rate"),
      color: "a",
      width: 1.6,
      fill: true,
      ...createStepSeries(periods ?? [], rates ?? [], pauses),
    },
    duty: {
      label: getText("common.duty"),
      color: "b",
      width: 1.4,
      ...createStepSeries(periods ?? [], duties ?? [], pauses),
    },
  };
}

/** The planned rate and duty of each beat, with the cues numbered on the plot and listed under it. */
export function Preview({ plan, seconds, children }: Props) {
  const { rate, duty } = useMemo(() => createTraces(plan), [plan]);
  const all = useMemo(() => groupCuesByTime(plan.cues ?? []), [plan]);
  if (!plan.periods) return <>{children}</>;

  const visible = all.slice(0, maxCues);
  const current = seconds === undefined ? undefined : all.filter((group) => group.seconds <= seconds + 0.01).at(-1);
  const marks: Mark[] = visible.map((group, i) => ({ x: group.seconds, label: `${i + 1}` }));
  if (seconds !== undefined) {
    const beatEnd = Array.from(rate.x).findIndex((end) => end > seconds + 0.01);
    marks.push({ x: seconds, y: rate.y[beatEnd] ?? undefined, color: "text" });
  }

  return (
    <>
      <div class="protocols-plots">
        <Chart
          title={getText("protocols.planned-beats", { count: plan.periods.length })}
          height="11rem"
          sync="protocol"
          x={{ ...timeAxis, hideLabels: true }}
          y={{ label: getText("common.rate"), unit: getText("common.bpm"), include: [40, 100] }}
          traces={[rate]}
          marks={marks}
        />
        <Chart
          title={getText("common.duty")}
          height="9.5rem"
          sync="protocol"
          x={timeAxis}
          y={{ label: getText("common.duty"), range: [0, 1] }}
          traces={[duty]}
        />
      </div>
      <div class="columns protocols-beside">
        {visible.length > 0 && (
          <ol class="protocols-cues" aria-label={getText("protocols.cues")}>
            {visible.map((group, i) => (
              <li key={group.seconds} aria-current={group === current}>
                <span class="protocols-number">{i + 1}</span>
                <span class="muted">{formatDuration(group.seconds)}</span>
                <div>
                  {group.cues.slice(0, maxCues).map(({ kind, text }, index) => (
                    <p key={index} class={kind === "prompt" ? "" : "hint"}>
                      {kind === "prompt" ? text : [cueNames[kind], text].filter(Boolean).join(": ")}
                    </p>
                  ))}
                </div>
              </li>
            ))}
            {all.length > maxCues && (
              <li class="hint">{getText("protocols.more-cues", { count: all.length - maxCues })}</li>
            )}
          </ol>
        )}
        {children}
      </div>
    </>
  );
}
