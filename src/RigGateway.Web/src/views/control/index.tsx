import "./control.css";
import { getText } from "../../language";
import { DemoKnobs } from "../../pump/DemoKnobs";
import { HoldCard } from "../../pump/HoldCard";
import { PumpCard } from "../../pump/PumpCard";
import { getTopic, unlocked } from "../../rig";
import { Notice } from "../../ui";
import { AccessCard } from "./AccessCard";
import { BoardsCard } from "./BoardsCard";
import { CalibrationCard } from "./CalibrationCard";
import { HealthCard } from "./HealthCard";
import { LiveSummary } from "./LiveSummary";

export default function Control() {
  const info = getTopic("info").value;
  const noPumpReason = info?.source === "replay" ? getText("control.replaying") : getText("control.no-valve");
  return (
    <div class="control">
      <div class="stack">
        <LiveSummary />
        {!unlocked.value ? (
          <AccessCard />
        ) : info?.can_pace ? (
          <>
            <PumpCard />
            <HoldCard />
          </>
        ) : (
          <Notice title={getText("control.watch-only")}>{noPumpReason}</Notice>
        )}
      </div>
      <div class="stack">
        <DemoKnobs />
        {unlocked.value && <CalibrationCard />}
      </div>
      <div class="stack">
        <BoardsCard />
        <HealthCard />
        {unlocked.value && <AccessCard />}
      </div>
    </div>
  );
}
