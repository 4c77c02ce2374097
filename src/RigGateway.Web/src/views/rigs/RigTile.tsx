import { getText } from "../../language";
import { getPayloadText } from "../../language/gatewayText";
import { Badge, capitalizeSentence, formatDuration, formatFixed, getHref, Readout } from "../../ui";
import { getTracePath, maxTextLength, type RigState, type RigSummary } from "./summary";

export const stateNames: Record<RigState, string> = {
  fault: getText("common.fault"),
  running: getText("common.running"),
  stopped: getText("common.stopped"),
  unknown: getText("common.unknown"),
  stale: getText("rigs.stale"),
  offline: getText("common.offline"),
};

const driverNames = {
  protocol: getText("rigs.protocol"),
  reflex: getText("rigs.reflex"),
  pressure: getText("rigs.pressure"),
};

export function RigTile({ rig }: { rig: RigSummary }) {
  const { id, state, url, systolic, diastolic, silentSeconds } = rig;
  const problem = getPayloadText(rig.problem, "message").slice(0, maxTextLength);
  const isStale = state === "stale" || state === "offline";
  const detail = isStale
    ? silentSeconds && formatDuration(silentSeconds)
    : state === "running" && rig.driver && driverNames[rig.driver];
  const trace = getTracePath(rig.trace);
  return (
    <li
      class={`card rigs-tile ${state} ${isStale ? "stale" : ""} ${rig.alarm && !isStale ? "alarmed" : ""}`}
      data-rig={id}
    >
      <div class="rigs-line">
        <h2 title={id}>{id}</h2>
        <span class="rigs-state">{[stateNames[state], detail].filter(Boolean).join(" · ")}</span>
      </div>
      {trace ? (
        <svg viewBox="0 -6 100 112" preserveAspectRatio="none" role="img" aria-label={getText("rigs.trace-label")}>
          <path d={trace} />
        </svg>
      ) : (
        <p class="rigs-blank hint">{getText("rigs.no-trace")}</p>
      )}
      <div class="rigs-line">
        <Readout
          label="mmHg"
          color="pressure"
          value={systolic === null && diastolic === null ? null : `${formatFixed(systolic)}/${formatFixed(diastolic)}`}
        />
        <Readout label={getText("common.bpm")} value={rig.bpm} />
        <Readout label="L/min" color="flow" decimals={1} value={rig.flow} />
      </div>
      {problem && (
        <p class="rigs-problem" title={problem}>
          {capitalizeSentence(problem)}
        </p>
      )}
      <div class="rigs-line rigs-foot hint">
        {rig.own ? (
          <a href={getHref("live")}>{getText("rigs.this-rig")}</a>
        ) : url ? (
          <a href={url.href} target="_blank" rel="noreferrer">
            {url.host}
          </a>
        ) : (
          <span>{getText("rigs.no-address")}</span>
        )}
        {rig.simulated && <Badge kind="simulated" />}
      </div>
    </li>
  );
}
