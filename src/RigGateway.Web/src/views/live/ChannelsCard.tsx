import { useRef } from "preact/hooks";
import { getText } from "../../language";
import { getPayloadText } from "../../language/gatewayText";
import { type Beat, type Channel, currentBeat, getAdditionalChannels, online } from "../../rig";
import { Badge, Card, formatSignificant, type Plot, Readout } from "../../ui";
import { ScrollingChart } from "./ScrollingChart";
import { createChannelScene, getTraceStyle } from "./scenes";
import { getDisplayedInfo, getWindowSeconds, pausedSnapshot } from "./snapshot";

/** For each additional channel, its last beat's values, or a chart if its quantity is `other`. */
export function ChannelsCard() {
  const { beat } = pausedSnapshot.value ?? { beat: currentBeat.value };
  return getAdditionalChannels(getDisplayedInfo()).map((channel) =>
    channel.quantity === "other" ? (
      <Card key={channel.name}>
        <ChannelChart channel={channel} />
      </Card>
    ) : (
      <Card
        key={channel.name}
        title={channel.name}
        actions={getDisplayedInfo()?.simulated && <Badge kind="simulated" />}
        class={pausedSnapshot.value || online.value ? "" : "stale"}
      >
        <ChannelReadouts channel={channel} beat={beat} />
      </Card>
    ),
  );
}

function ChannelChart({ channel }: { channel: Channel }) {
  const plot = useRef<Plot>(null);
  const createScene = (snapshot: Parameters<typeof createChannelScene>[0]) =>
    createChannelScene(snapshot, channel, getWindowSeconds());
  return <ScrollingChart channel={channel.name} createScene={createScene} plotRef={plot} height="10rem" />;
}

function ChannelReadouts({ channel, beat }: { channel: Channel; beat: Beat | undefined }) {
  const channelBeat = beat?.channels[channel.name];
  const downstream = channelBeat && "transit_ms" in channelBeat ? channelBeat : undefined;
  const style = { unit: channel.unit, color: getTraceStyle(channel).color };
  return (
    <>
      <div class="readouts">
        <Readout label={getText("live.highest")} value={channelBeat?.max} {...style} />
        <Readout label={getText("live.lowest")} value={channelBeat?.min} {...style} />
        <Readout label={getText("live.average")} value={channelBeat?.mean} {...style} />
        {channel.quantity === "pressure" && (
          <>
            <Readout label={getText("live.drop")} unit="mmHg" decimals={1} value={downstream?.drop_mmhg} />
            <Readout label={getText("live.transit-time")} unit="ms" value={downstream?.transit_ms} />
            <Readout
              label={getText("live.wave-speed")}
              unit="m/s"
              decimals={1}
              value={downstream?.pwv_m_s}
              note={
                channel.distance_m
                  ? getText("live.over-distance", { distance: formatSignificant(channel.distance_m, 2) })
                  : getText("live.no-distance")
              }
            />
          </>
        )}
      </div>
      {downstream?.reason && (
        <p class="hint">
          {getText("live.no-transit-time")} {getPayloadText(downstream, "reason")}
        </p>
      )}
    </>
  );
}
