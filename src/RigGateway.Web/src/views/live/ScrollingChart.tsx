import { useSignal } from "@preact/signals";
import type { ComponentChildren, RefObject } from "preact";
import { getText } from "../../language";
import { online } from "../../rig";
import { Chart, type Plot, type Scene } from "../../ui";
import { getSnapshot, isFresh, pausedSnapshot, type Snapshot, useAnimationFrame } from "./snapshot";

interface Props {
  channel: string;
  createScene(snapshot: Snapshot): Scene;
  plotRef: RefObject<Plot | null>;
  height: string;
  actions?: ComponentChildren;
}

/** One channel's chart, drawn again at each frame and greyed when its samples stop. */
export function ScrollingChart({ channel, createScene, plotRef, height, actions = false }: Props) {
  const fresh = useSignal(isFresh(channel));
  useAnimationFrame(() => {
    plotRef.current?.showScene(createScene(getSnapshot()));
    fresh.value = isFresh(channel);
  });
  const stale = !pausedSnapshot.value && !fresh.value;
  return (
    <div class={stale ? "stale" : undefined}>
      <Chart
        {...createScene(getSnapshot())}
        {...{ plotRef, height, actions }}
        sync="live"
        empty={
          stale &&
          online.value &&
          (channel === "pressure"
            ? getText("live.no-pressure-data")
            : channel === "flow"
              ? getText("live.no-flow-data")
              : getText("live.no-channel-data", { channel }))
        }
      />
    </div>
  );
}
