import { useState } from "preact/hooks";
import { getDisplayName, getText } from "../../language";
import { type BoardList, type Channel, getTopic, type ListedBoard, online, type Sensor } from "../../rig";
import { Card, fetchJson, formatFixed, Notice, Toggle, useLoad } from "../../ui";

const sensorStateNames = {
  missing: getText("control.missing"),
  silent: getText("control.silent"),
  "wrong-device": getText("control.wrong-device"),
  "no-signal": getText("control.no-signal"),
  "too-slow": getText("control.too-slow"),
};

function describeSensor(sensor: Sensor | undefined): string {
  if (!sensor) return "";
  const state =
    sensor.state === "ok"
      ? getText("control.sample-rate", { rate: formatFixed(sensor.rate_hz, 1) })
      : sensorStateNames[sensor.state];
  return sensor.rejected > 0 ? getText("control.rejected-count", { state, count: sensor.rejected }) : state;
}

/** Each board's channel states and, optionally, its last raw bytes with their decoded values. */
export function BoardsCard() {
  const [showRaw, setShowRaw] = useState(false);
  const { result, error } = useLoad(
    async (signal) => (showRaw ? fetchJson<BoardList>("/api/boards", { signal }) : undefined),
    [showRaw && getTopic("health").value?.t],
  );
  const channels = getTopic("info").value?.channels ?? [];
  return (
    <Card title={getText("control.boards")} class={online.value ? "" : "stale"}>
      {[...new Set(channels.map(({ board }) => board))].map((name) => (
        <Board
          key={name}
          channels={channels.filter(({ board }) => board === name)}
          rawData={showRaw ? result?.boards.find((board) => board.name === name) : undefined}
        />
      ))}
      <Toggle checked={showRaw} onChange={setShowRaw}>
        {getText("control.show-raw")}
      </Toggle>
      <Notice level="error">{showRaw && error}</Notice>
    </Card>
  );
}

function Board({ channels, rawData }: { channels: Channel[]; rawData: ListedBoard | undefined }) {
  const sensors = channels.map(({ name }) => getTopic(`sensors/${name}`).value);
  const [port, baud] = [sensors[0]?.port, sensors.find((sensor) => sensor?.baud)?.baud];
  return (
    <section class="control-board">
      <h3>
        {getDisplayName(channels[0]?.board ?? "")}{" "}
        <span class="hint">
          {[rawData?.kind, port, baud && getText("control.baud", { baud })].filter(Boolean).join(", ")}
        </span>
      </h3>
      <dl class="control-metrics">
        {channels.map(({ name }, i) => (
          <div key={name}>
            <dt class="muted">{getDisplayName(name)}</dt>
            <dd>{describeSensor(sensors[i])}</dd>
          </div>
        ))}
      </dl>
      {rawData?.rows.length === 0 && <p class="hint">{getText("control.no-bytes")}</p>}
      {rawData?.rows.map(({ bytes, meaning }, i) => (
        <p key={i} class="control-raw">
          <code>{bytes}</code> <span class="muted">{meaning}</span>
        </p>
      ))}
    </section>
  );
}
