import { getDisplayName, getText } from "../../language";
import { getTopic, online } from "../../rig";
import { Card, formatDuration, formatFixed, isFiniteNumber } from "../../ui";

export function HealthCard() {
  const [health, info] = [getTopic("health").value, getTopic("info").value];
  if (!health || !info) return null;
  const { edges, p50, p99, max } = health.edge_lateness_us;
  const drops = Object.entries(health.drops).filter(([, count]) => count > 0);
  const metrics = {
    [getText("control.edges-late-median")]: isFiniteNumber(p50) && `${formatFixed(p50)} µs`,
    [getText("control.edges-late-p99")]: isFiniteNumber(p99) && `${formatFixed(p99)} µs`,
    [getText("control.edges-late-worst")]:
      edges > 0 && getText("control.worst-lateness", { late: formatFixed(max), edges }),
    [getText("control.real-time-priority")]:
      info.can_pace && (health.realtime ? getText("control.granted") : getText("control.not-granted")),
    [getText("control.dropped")]:
      drops.map(([queue, count]) => `${count} (${getDisplayName(queue)})`).join(", ") || getText("control.nothing"),
    [getText("control.free-disk")]:
      isFiniteNumber(health.free_disk_mb) && `${formatFixed(health.free_disk_mb / 1000, 1)} GB`,
    [getText("control.processor")]:
      isFiniteNumber(health.cpu_temperature_c) && `${formatFixed(health.cpu_temperature_c)} °C`,
    [getText("control.running-for")]: formatDuration(health.t),
    [getText("control.version")]: info.version,
  };
  return (
    <Card title={getText("control.health")} class={online.value ? "" : "stale"}>
      <dl class="control-metrics">
        {Object.entries(metrics).map(
          ([name, value]) =>
            value && (
              <div key={name}>
                <dt class="muted">{name}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
    </Card>
  );
}
