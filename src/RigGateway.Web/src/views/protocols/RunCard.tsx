import { getText } from "../../language";
import { getPayloadText } from "../../language/gatewayText";
import { getTopic, online, type Protocol } from "../../rig";
import { Card, formatDuration, getHref, Notice } from "../../ui";

function describeRun(run: Protocol): string {
  const { state, step, line, phase } = run;
  const settling = phase === "settling" ? ` (${getText("protocols.settling")})` : "";
  if (state === "running")
    return step ? getText("protocols.current-line", { line, step }) + settling : getText("common.running");
  if (state === "ended") return getText("protocols.ended-early", { reason: getPayloadText(run, "reason") });
  return state === "finished" ? getText("protocols.finished") : getText("protocols.idle-hint");
}

/** The current or last run. It is always rendered, to avoid a layout shift. */
export function RunCard() {
  const run = getTopic("protocol").value;
  if (!run) return null;
  const name =
    run.state === "idle" ? getText("protocols.idle") : getPayloadText(run, "name") || getText("protocols.unnamed");
  return (
    <Card class={`protocols-run ${run.state} ${online.value ? "" : "stale"}`}>
      <div class="protocols-run-head">
        <strong>{run.protocol ? <a href={getHref("protocols", { id: run.protocol })}>{name}</a> : name}</strong>
        {run.total_seconds !== null && (
          <span>
            <span data-readout="Elapsed">{formatDuration(run.seconds)}</span>
            <span class="muted"> / {formatDuration(run.total_seconds)}</span>
          </span>
        )}
      </div>
      <progress
        aria-label={getText("protocols.progress-of-protocol")}
        value={run.seconds}
        max={run.total_seconds ?? 1}
      />
      <p class="hint">{describeRun(run)}</p>
      <Notice level="warning">{getPayloadText(run, "warning")}</Notice>
      <Notice level="warning">
        {run.state === "running" && run.changed && getText("protocols.changed-during-run")}
      </Notice>
    </Card>
  );
}
