import "./live.css";
import { useEffect } from "preact/hooks";
import { getText } from "../../language";
import { DemoKnobs } from "../../pump/DemoKnobs";
import { PumpCard } from "../../pump/PumpCard";
import { getTopic, unlocked } from "../../rig";
import { ChannelsCard } from "./ChannelsCard";
import { Loops } from "./Loops";
import { Monitor } from "./Monitor";
import { pausedSnapshot } from "./snapshot";
import { Trend } from "./Trend";
import { TwinCard } from "./TwinCard";
import { Vitals } from "./Vitals";

function resumeCharts(): void {
  pausedSnapshot.value = undefined;
}

export default function Live() {
  useEffect(() => resumeCharts, []);
  return (
    <div class="live">
      <div class="stack">
        <Vitals />
        <Monitor />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it. */}
      <section class="live-side" aria-label={getText("live.beside-charts")} tabIndex={0}>
        {unlocked.value && getTopic("info").value?.can_pace && <PumpCard />}
        <TwinCard />
        <DemoKnobs />
      </section>
      <div class="columns">
        <ChannelsCard />
        <Loops />
        <Trend />
      </div>
    </div>
  );
}
