import { useMemo } from "preact/hooks";
import { getText } from "../../language";
import { getGatewayTime, getTopic } from "../../rig";
import { trendSeconds } from "../../rig/history";
import { fetchFile, saveFile } from "../../ui";
import { getWindowSeconds, pausedSnapshot, type Snapshot } from "./snapshot";

/** The slowest channel reaches the gateway within this time. */
const channelLagMs = 600;

/** The last `seconds` as CSV. If `paused` is given, they end where its charts do. */
async function fetchCsv(seconds: number, paused?: Snapshot): Promise<File> {
  if (paused) {
    await new Promise((resolve) => setTimeout(resolve, channelLagMs));
    // A restart resets the gateway's time, and a probe move clears its flow history.
    const [before, now] = [paused.info, getTopic("info").value];
    const isSameSource = before?.started_utc === now?.started_utc && before?.flow_position === now?.flow_position;
    const isExpired = getGatewayTime() - (paused.end - getWindowSeconds()) > trendSeconds;
    if (!isSameSource || isExpired) throw new Error(getText("live.pause-expired"));
  }
  return fetchFile("/api/recent/csv", { query: { seconds, until: paused?.end } });
}

/** The CSV of a paused screen is fetched at once, so that it can be saved after the gateway has dropped those rows. */
export function useCsvExport(seconds: number) {
  const paused = pausedSnapshot.value;
  const pausedFile = useMemo(() => paused && fetchCsv(seconds, paused).catch(() => undefined), [paused, seconds]);
  return {
    saveScreen: async () => saveFile((await pausedFile) ?? (await fetchCsv(seconds, paused))),
    saveHistory: async () => saveFile(await fetchCsv(trendSeconds, paused)),
  };
}
