import { computed, effect, signal } from "@preact/signals";
import type { Beat, Channel, Edge, Info, Recent, Samples } from "../api";
import { online, subscriptionCount } from "./connection";
import { fetchJson } from "./http";
import { SampleBuffer, sliceSamples } from "./sampleBuffer";
import { getTopic, subscribeTopic } from "./topics";

const standardChannels = ["pressure", "flow", "model", "inflow", "volume"] as const;
type StandardChannel = (typeof standardChannels)[number];
export const trendSeconds = 600;

const mapChannels = <T>(createValue: (channel: StandardChannel) => T) =>
  Object.fromEntries(standardChannels.map((channel) => [channel, createValue(channel)])) as Record<StandardChannel, T>;

export const getAdditionalChannels = (info: Pick<Info, "channels"> | undefined): Channel[] =>
  info?.channels.filter(({ name }) => name !== "pressure" && name !== "flow") ?? [];

/** The last minute of each channel. The buffers mutate: read them when drawing, or use `copySamples`. */
export const sampleBuffers = { ...mapChannels(() => new SampleBuffer()), additional: new Map<string, SampleBuffer>() };
/** The valve's edges over the last minute, and the beats of the last ten. */
export const edges = signal<Edge[]>([]);
export const beats = signal<Beat[]>([]);

/** The last beat, until the next is overdue: a pump that has stopped has no rate and no systolic pressure. */
export const currentBeat = computed(() => {
  const [beat, time] = [beats.value.at(-1), getTopic("health").value?.t ?? 0];
  return beat && time < beat.t + 2 * (60 / beat.bpm) + 2 ? beat : undefined;
});

/** Samples of every channel, in the gateway's time. A gap is a NaN. */
export type ChannelSamples = Record<StandardChannel, Samples> & { additional: ReadonlyMap<string, Samples> };

export const copySamples = (from: number, to: number): ChannelSamples => ({
  ...mapChannels((name) => sliceSamples(sampleBuffers[name], from, to)),
  additional: new Map([...sampleBuffers.additional].map(([name, buffer]) => [name, sliceSamples(buffer, from, to)])),
});

export function getSamples(source: ChannelSamples, name: string): Samples {
  const standardChannel = standardChannels.find((channel) => channel === name);
  return (standardChannel ? source[standardChannel] : source.additional.get(name)) ?? { t: [], v: [] };
}

/** The mean pressure of the last second, which is NaN if it holds no samples or a gap. */
export function getMeanPressure(channel = "pressure"): number {
  const end = getTopic("health").value?.t ?? 0;
  const { v } = sliceSamples(getSamples(sampleBuffers, channel), end - 1, end);
  return v.reduce((sum, value) => sum + value, 0) / v.length;
}

export type BeatWaveform = Record<StandardChannel, Samples> & { beat: Beat };

/** The samples of `beat`, with times relative to its onset. */
export function getBeatWaveform(
  beat = beats.peek().at(-1),
  source: ChannelSamples = sampleBuffers,
): BeatWaveform | undefined {
  if (!beat) return undefined;
  const beatSamples = mapChannels((name) => sliceSamples(source[name], beat.t, beat.t + 60 / beat.bpm));
  if (beatSamples.pressure.t.length === 0) return undefined;
  return {
    beat,
    ...mapChannels((name) => ({ t: beatSamples[name].t.map((time) => time - beat.t), v: beatSamples[name].v })),
  };
}

let clockOffset = 0;
let lastTime = 0;

/** The gateway's time in seconds, extrapolated between messages. It is frozen while offline. */
export const getGatewayTime = () =>
  online.peek() ? Math.min(performance.now() / 1000 + clockOffset, lastTime + 1.6) : lastTime;

function setClock(time: number): void {
  const error = time - performance.now() / 1000 - clockOffset;
  // Low-pass filtering the offset removes network jitter from the scrolling.
  clockOffset += Math.abs(error) > 1 ? error : error * 0.05;
  lastTime = time;
}

function mergeByTime<T extends { t: number }>(older: T[], newer: T[], seconds: number): T[] {
  const end = older.at(-1)?.t ?? -Infinity;
  const all = [...older, ...newer.filter((item) => item.t > end)];
  const from = (all.at(-1)?.t ?? 0) - seconds;
  return all.filter((item) => item.t >= from);
}

async function loadRecentHistory(signal: AbortSignal): Promise<void> {
  const recent = await fetchJson<Recent>("/api/recent", { query: { seconds: 30 }, signal });
  for (const channel of standardChannels) sampleBuffers[channel].prependHistory(recent[channel]);
  for (const [name, samples] of Object.entries(recent.channels))
    sampleBuffers.additional.get(name)?.prependHistory(samples);
  edges.value = mergeByTime(recent.edges, edges.value, SampleBuffer.capacitySeconds);
  beats.value = mergeByTime(recent.beats, beats.value, trendSeconds);
}

/** Subscribes to samples, edges and beats, and loads `/api/recent` after each connection. */
export function startHistory(): void {
  for (const channel of standardChannels)
    subscribeTopic(`samples/${channel}`, (samples) => sampleBuffers[channel].appendSamples(samples));
  getTopic("info").subscribe((info) => {
    for (const { name } of getAdditionalChannels(info).filter(({ name }) => !sampleBuffers.additional.has(name))) {
      const buffer = new SampleBuffer();
      sampleBuffers.additional.set(name, buffer);
      subscribeTopic(`samples/${name}`, (samples) => buffer.appendSamples(samples));
    }
  });
  subscribeTopic("samples/pressure", () => setClock(sampleBuffers.pressure.end));
  subscribeTopic("health", ({ t }) => t > sampleBuffers.pressure.end + 0.5 && setClock(t));
  subscribeTopic("valve", (edge) => {
    edges.value = mergeByTime(edges.value, [edge], SampleBuffer.capacitySeconds);
  });
  subscribeTopic("beat", (beat) => {
    beats.value = mergeByTime(beats.value, [beat], trendSeconds);
  });

  // A restart resets the gateway's time, and a probe move changes what `flow` measures.
  computed(() => getTopic("info").value?.started_utc).subscribe(() => {
    for (const channel of standardChannels) sampleBuffers[channel].clearSamples();
    for (const buffer of sampleBuffers.additional.values()) buffer.clearSamples();
    [edges.value, beats.value] = [[], []];
  });
  computed(() => getTopic("info").value?.flow_position).subscribe(() => sampleBuffers.flow.clearSamples());

  effect(() => {
    const controller = new AbortController();
    // If this fails, the charts fill from the live stream instead.
    if (subscriptionCount.value > 0) loadRecentHistory(controller.signal).catch(() => {});
    return () => controller.abort();
  });
}
