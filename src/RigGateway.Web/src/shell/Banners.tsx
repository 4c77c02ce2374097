import { useComputed } from "@preact/signals";
import { getText } from "../language";
import { getPayloadText } from "../language/gatewayText";
import { type Channel, getTopic, online, type Pacing, type Sensor, sendCommand, unlocked, type Warning } from "../rig";
import { keyRejected } from "../rig/access";
import { connectionState } from "../rig/connection";
import { Button, capitalizeSentence, Icon, Notice, route, useTask } from "../ui";
import { ClockBanner } from "../views/system/Clock";
import { PinnedBanners } from "./PinnedBanners";
import { PauseBanner, WaitBanner } from "./ProtocolBanners";
import { StopFailure } from "./StopButton";

/** Whether the warning means that the rig does not follow the valve. */
const isUncontrolledPulse = ({ code }: Warning) => code === "manual-timing" || code === "wrong-rate";
const isPinned = (warning: Warning) => warning.level === "alarm" || isUncontrolledPulse(warning);

const renderWarning = (warning: Warning) => (
  <Notice key={warning.code} level={warning.level === "notice" ? "info" : warning.level}>
    {capitalizeSentence(getPayloadText(warning, "message"))}
    {warning.code === "wrong-rate" && ` ${getText("shell.stop-has-no-effect")}`}
  </Notice>
);

/** Faults, alarms and connection state for every view. Other warnings appear only in the rig's views. */
export function Banners() {
  const isRigView = ["live", "control", "protocols"].includes(route.value.view);
  const [fault, protocol] = [getTopic("pacing").value?.fault, getTopic("protocol").value];
  const warnings = useComputed(() => getTopic("health").value?.warnings ?? []).value.filter((warning) => {
    // A disconnection does not clear an alarm or a fault.
    if (warning.level === "alarm") return true;
    // Every view has Stop and the pump's state in its header.
    if (isUncontrolledPulse(warning) && getTopic("info").value?.can_pace) return online.value;
    return isRigView && online.value;
  });
  return (
    <>
      <PinnedBanners>
        <StopFailure />
        <LinkBanner />
        {warnings.filter(isPinned).map(renderWarning)}
        {fault && <FaultBanner key={fault.code} fault={fault} />}
        <PauseBanner />
      </PinnedBanners>
      <div class="banners">
        {/* First, or on a short phone a few warnings would push Continue off the screen. */}
        {online.value && typeof protocol?.wait === "string" && <WaitBanner text={protocol.wait} />}
        <HttpOnlyBanner />
        <KeyBanner />
        <ClockBanner />
        {warnings.filter((warning) => !isPinned(warning)).map(renderWarning)}
        {online.value && (
          <>
            {isRigView &&
              getTopic("info").value?.channels.map((channel) => <SensorBanner key={channel.name} channel={channel} />)}
            {protocol?.prompt && (
              <p class="prompt" role="status">
                <Icon name="prompt" /> {getPayloadText(protocol, "prompt")}
              </p>
            )}
          </>
        )}
      </div>
    </>
  );
}

function HttpOnlyBanner() {
  if (connectionState.value !== "http-only") return null;
  const plainUrl = new URL(getTopic("info").value?.urls[0] ?? location.origin);
  plainUrl.hostname = location.hostname;
  return (
    <Notice
      title={getText("shell.http-only")}
      action={
        plainUrl.protocol === "http:" && (
          <a class="button" href={plainUrl.href}>
            {getText("shell.watch-rig")}
          </a>
        )
      }
    >
      {getText("shell.http-only-detail")}
    </Notice>
  );
}

function LinkBanner() {
  if (connectionState.value !== "lost" && connectionState.value !== "silent") return null;
  return (
    <Notice
      level="warning"
      title={connectionState.value === "lost" ? getText("shell.disconnected") : getText("shell.gateway-silent")}
    >
      {getText("shell.reconnecting")}
    </Notice>
  );
}

function KeyBanner() {
  if (!keyRejected.value || connectionState.value === "password") return null;
  if (!unlocked.value) {
    // The Control view shows this error beside its key field.
    const isReportedInView = route.value.view === "control";
    return <Notice level="warning">{!isReportedInView && getText("shell.key-rejected")}</Notice>;
  }
  const dismissNotice = () => {
    keyRejected.value = false;
  };
  return (
    <Notice
      title={getText("shell.link-key-rejected")}
      action={
        <Button small onClick={dismissNotice}>
          {getText("shell.dismiss")}
        </Button>
      }
    >
      {getText("shell.key-unchanged")}
    </Notice>
  );
}

type Fault = NonNullable<Pacing["fault"]>;

const faultNames: Record<Fault["code"], string> = {
  "stop-button": getText("shell.stop-button"),
  "valve-lost": getText("shell.valve-lost"),
  "pacer-lost": getText("shell.pacer-lost"),
  "over-pressure": getText("shell.over-pressure"),
  "pressure-lost": getText("shell.pressure-lost"),
  "no-pulse": getText("shell.no-pulse"),
  "trigger-lost": getText("shell.trigger-lost"),
  "pressure-stuck": getText("shell.pressure-stuck"),
  "pressure-clipped": getText("shell.pressure-clipped"),
  "pressure-unreadable": getText("shell.pressure-unreadable"),
  "calibration-damaged": getText("shell.calibration-damaged"),
};

function FaultBanner({ fault }: { fault: Fault }) {
  const resetTask = useTask([online.value, getTopic("pacing").value?.cause_remains]);
  const button = (
    <Button icon="reset" onClick={() => resetTask.run(() => sendCommand("reset"))}>
      {getText("field.reset")}
    </Button>
  );
  return (
    <Notice
      level="error"
      title={getText("shell.fault-title", { name: faultNames[fault.code] ?? fault.code })}
      action={unlocked.value && button}
    >
      {resetTask.error ? getText("shell.reset-failed", { error: resetTask.error }) : getPayloadText(fault, "message")}
      {!unlocked.value && ` ${getText("shell.reset-hint")}`}
    </Notice>
  );
}

const sensorStateTitles: Record<Exclude<Sensor["state"], "ok">, (sensor: string) => string> = {
  missing: (sensor) => getText("shell.sensor-missing", { sensor }),
  silent: (sensor) => getText("shell.sensor-silent", { sensor }),
  "wrong-device": (sensor) => getText("shell.sensor-wrong-device", { sensor }),
  "no-signal": (sensor) => getText("shell.sensor-no-signal", { sensor }),
  "too-slow": (sensor) => getText("shell.sensor-too-slow", { sensor }),
};

function SensorBanner({ channel }: { channel: Channel }) {
  const sensor = getTopic(`sensors/${channel.name}`).value;
  if (!sensor || sensor.state === "ok") return null;

  // A board-wide problem is shown only for the board's first channel.
  const first = getTopic("info").value?.channels.find(({ board }) => board === channel.board);
  if (first && first.name !== channel.name && getTopic(`sensors/${first.name}`).value?.detail === sensor.detail)
    return null;
  const name =
    channel.name === "flow"
      ? getText("shell.flow-meter")
      : channel.name === "pressure"
        ? getText("shell.pressure-board")
        : getText("shell.channel", { name: channel.name });
  return (
    <Notice level="warning" title={sensorStateTitles[sensor.state](name)}>
      {capitalizeSentence(getPayloadText(sensor, "detail"))}
    </Notice>
  );
}
