import "./system.css";
import { getText } from "../../language";
import { online, unlocked } from "../../rig";
import { Card, getHref } from "../../ui";
import { Confidential } from "../../ui/Confidential";
import { BackupCard, ReportCard } from "./BackupCard";
import { ClockCard } from "./Clock";
import { useMachine } from "./machine";
import { PowerCard } from "./PowerCard";
import { RestoreCard } from "./RestoreCard";
import { SettingsCard } from "./SettingsCard";

export default function System() {
  const machine = useMachine();
  if (!unlocked.value) {
    return (
      <Card title={getText("system.for-instructor")}>
        <p class="muted">{getText("system.locked-hint")}</p>
        <div class="row">
          <a class="button" href={getHref("control")}>
            {getText("system.unlock-in-control")}
          </a>
        </div>
      </Card>
    );
  }
  return (
    <>
      <div class="system">
        {machine?.installed && <PowerCard />}
        {machine?.installed && online.value && <ClockCard machine={machine} />}
        <Confidential title={getText("system.backup")}>
          <BackupCard />
          <RestoreCard />
        </Confidential>
        <ReportCard />
      </div>
      <SettingsCard />
    </>
  );
}
