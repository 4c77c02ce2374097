import { signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import {
  type Beat,
  type BeatWaveform,
  beats,
  type ChannelSamples,
  copySamples,
  currentBeat,
  type Edge,
  edges,
  getGatewayTime,
  getSamples,
  getTopic,
  type Info,
  online,
} from "../../rig";
import { sampleBuffers } from "../../rig/history";
import { SampleBuffer } from "../../rig/sampleBuffer";
import { getNumberParam } from "../../ui";

/** The data that the charts draw: the current data, or a copy from the time of the pause. */
export interface Snapshot {
  end: number;
  samples: ChannelSamples;
  edges: Edge[];
  beats: Beat[];
  beat: Beat | undefined;
  /** Copied, because the gateway may restart with another source during a pause. */
  info: Info | undefined;
}

export const pausedSnapshot = signal<Snapshot | undefined>(undefined);

export const getDisplayedInfo = () => (pausedSnapshot.value ?? { info: getTopic("info").value }).info;

export const getWindowSeconds = () => Math.min(30, Math.max(1, getNumberParam("seconds", innerWidth < 600 ? 3 : 6)));

/** A reference beat for comparison. It survives navigation. */
export const ghostWaveform = signal<BeatWaveform | undefined>(undefined);

// Samples arrive in batches, so the charts lag by this delay to avoid a gap at their right edge.
const delaySeconds = 0.15;
let frameEnd = 0;

export function getSnapshot(): Snapshot {
  if (!isLoopRunning) frameEnd = getGatewayTime() - delaySeconds;
  const end = frameEnd;
  return (
    pausedSnapshot.peek() ?? {
      end,
      samples: sampleBuffers,
      edges: edges.peek(),
      beats: beats.peek(),
      beat: currentBeat.peek(),
      info: getTopic("info").peek(),
    }
  );
}

export function togglePause(): void {
  const snapshot = getSnapshot();
  pausedSnapshot.value = pausedSnapshot.value
    ? undefined
    : { ...snapshot, samples: copySamples(snapshot.end - SampleBuffer.capacitySeconds, Infinity) };
}

/** Whether `channel` has a sample from the last 1.3 s, whatever its `sensors` topic reports. */
export const isFresh = (channel: string) =>
  online.peek() && getGatewayTime() - (getSamples(sampleBuffers, channel).t.at(-1) ?? -Infinity) < 1.3;

const reducedMotionQuery = matchMedia("(prefers-reduced-motion: reduce)");
const [minFrameMs, slowFrameMs] = [12, 240];
const frameCallbacks = new Set<() => void>();
let isLoopRunning = false;
let lastFrameMs = 0;

const requestFrame = () => requestAnimationFrame(handleFrame);

// All charts share one frame loop and one clock reading, which keeps their time axes aligned.
function handleFrame(timeMs: number): void {
  isLoopRunning = frameCallbacks.size > 0;
  if (!isLoopRunning) return;
  // A timer lets the browser's compositor idle between slow frames.
  if (pausedSnapshot.peek() || reducedMotionQuery.matches || !online.peek()) setTimeout(requestFrame, slowFrameMs);
  else requestFrame();
  if (pausedSnapshot.peek() || timeMs - lastFrameMs < minFrameMs) return;
  lastFrameMs = timeMs;
  frameEnd = getGatewayTime() - delaySeconds;
  for (const onFrame of frameCallbacks) onFrame();
}

/** Calls `onFrame` at each animation frame unless paused, or at 4 Hz with reduced motion or while offline. */
export function useAnimationFrame(onFrame: () => void): void {
  useLayoutEffect(() => {
    frameCallbacks.add(onFrame);
    if (!isLoopRunning) requestFrame();
    isLoopRunning = true;
    return () => void frameCallbacks.delete(onFrame);
  }, [onFrame]);
}
