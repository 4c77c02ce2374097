import { formatDecimal, getText } from "../language";
import { getTopic, isOnManualTiming } from "../rig";
import { connectionState } from "../rig/connection";
import { Badge, Button, formatFixed } from "../ui";
import { theme, toggleTheme } from "../ui/theme";
import { StopButton } from "./StopButton";

const driverNames = {
  protocol: getText("shell.protocol"),
  reflex: getText("shell.reflex"),
  pressure: getText("common.holding"),
  steady: getText("shell.pacing"),
};

export function Header({ title }: { title: string }) {
  const info = getTopic("info").value;
  const dark = theme.value === "dark";
  return (
    <header class="header">
      <h1>{title}</h1>
      <span class="rig-name muted">{info?.id}</span>
      {info?.simulated && <Badge kind="simulated" />}
      {info?.source === "replay" && <span class="badge">{getText("shell.replay")}</span>}
      <PumpState />
      <Button
        kind="quiet"
        icon={dark ? "sun" : "moon"}
        label={dark ? getText("shell.use-light-theme") : getText("shell.use-dark-theme")}
        onClick={toggleTheme}
      />
      <StopButton />
    </header>
  );
}

function describePumpState(): [tone: string, text: string, detail?: string] {
  const pacing = getTopic("pacing").value;
  if (connectionState.value === "password") return ["idle", getText("shell.locked")];
  if (connectionState.value === "lost" || connectionState.value === "silent")
    return ["lost", getText("common.offline")];
  if (connectionState.value === "http-only") return ["idle", getText("shell.no-live-data")];
  if (connectionState.value === "connecting" || !pacing) return ["idle", getText("shell.connecting")];
  if (pacing.state === "fault") return ["fault", getText("common.fault")];
  if (!getTopic("info").value?.can_pace) return ["idle", getText("shell.watching")];
  if (pacing.state === "stopped")
    return isOnManualTiming.value ? ["lost", getText("shell.manual")] : ["idle", getText("common.stopped")];
  const rhythm = ` ${formatDecimal(+pacing.bpm.toFixed(1))} ${getText("common.bpm")} · ${formatFixed(pacing.duty, 2)}`;
  if (pacing.limited) return ["lost", getText("common.out-of-reach"), rhythm];
  return ["running", driverNames[pacing.driver ?? "steady"], rhythm];
}

function PumpState() {
  const [tone, text, detail] = describePumpState();
  return (
    <span class={`pump-state ${tone}`}>
      <span role="status">{text}</span>
      <span class="pump-rhythm muted">{detail}</span>
    </span>
  );
}
