import { useRef } from "preact/hooks";
import { getText } from "../../language";
import { currentBeat, getBeatWaveform, getTopic, online } from "../../rig";
import { Button, Card, Choice, getParam, Notice, type Plot, saveImage, setParams, Toggle, useTask } from "../../ui";
import { useCsvExport } from "./csvExport";

import { ScrollingChart } from "./ScrollingChart";
import { createFlowScene, createPressureScene } from "./scenes";
import {
  getDisplayedInfo,
  getSnapshot,
  getWindowSeconds,
  ghostWaveform,
  pausedSnapshot,
  type Snapshot,
  togglePause,
} from "./snapshot";

const windowOptions = [
  [3, "3 s"],
  [6, "6 s"],
  [12, "12 s"],
  [30, "30 s"],
] as const;

/** The pressure and flow charts on one time axis, with their toolbar. */
export function Monitor() {
  const [pressure, flow] = [useRef<Plot>(null), useRef<Plot>(null)];
  const seconds = getWindowSeconds();
  const atOutflow = getDisplayedInfo()?.flow_position === "outflow";
  const hasFlow = getDisplayedInfo()?.channels.some(({ quantity }) => quantity === "flow") ?? true;
  const withInflow = atOutflow && getParam("inflow") !== null;

  function createUpperScene(snapshot: Snapshot) {
    const scene = createPressureScene(snapshot, seconds);
    return { ...scene, x: { ...scene.x, bare: hasFlow } };
  }

  return (
    <Card class="live-monitor">
      <ScrollingChart
        channel="pressure"
        createScene={createUpperScene}
        plotRef={pressure}
        height="var(--pressure-height)"
        actions={<ChartStatus />}
      />
      {hasFlow && (
        <ScrollingChart
          channel="flow"
          createScene={(snapshot) => createFlowScene(snapshot, seconds, withInflow)}
          plotRef={flow}
          height="var(--flow-height)"
          actions={
            atOutflow && (
              <Toggle checked={withInflow} onChange={(on) => setParams({ inflow: on ? 1 : null })}>
                <span class="hint">{getText("live.pump-inflow")}</span>
              </Toggle>
            )
          }
        />
      )}
      <Toolbar seconds={seconds} getPlots={() => [pressure.current, flow.current].filter((plot) => plot !== null)} />
    </Card>
  );
}

function ChartStatus() {
  if (pausedSnapshot.value) return <span class="badge simulated">{getText("live.paused")}</span>;
  return getTopic("info").value?.can_pace ? <span class="live-key hint">{getText("common.systole")}</span> : null;
}

function Toolbar({ seconds, getPlots }: { seconds: number; getPlots(): Plot[] }) {
  const { saveScreen, saveHistory } = useCsvExport(seconds);
  const saveTask = useTask([online.value, pausedSnapshot.value]);
  const beat = (pausedSnapshot.value ?? { beat: currentBeat.value }).beat;

  function toggleGhost(): void {
    ghostWaveform.value = ghostWaveform.value ? undefined : getBeatWaveform(beat, getSnapshot().samples);
  }

  return (
    <>
      <div class="row live-tools">
        <Button small icon={pausedSnapshot.value ? "play" : "pause"} onClick={togglePause}>
          {pausedSnapshot.value ? getText("live.resume") : getText("live.pause")}
        </Button>
        <Button small icon="ghost" disabled={!beat && !ghostWaveform.value} onClick={toggleGhost}>
          {ghostWaveform.value ? getText("live.clear-ghost") : getText("live.keep-beat")}
        </Button>
        <Choice
          label={getText("live.time-shown")}
          options={windowOptions}
          value={seconds}
          onChange={(selected) => setParams({ seconds: selected })}
        />
        <span class="row">
          <Button small icon="download" onClick={() => saveTask.run(saveScreen)}>
            CSV
          </Button>
          <Button small icon="download" onClick={() => saveTask.run(saveHistory)}>
            10 min CSV
          </Button>
          <Button small icon="download" onClick={() => saveImage(getPlots(), getText("live.pressure-and-flow"))}>
            PNG
          </Button>
        </span>
      </div>
      <Notice level="error">{saveTask.error}</Notice>
    </>
  );
}
