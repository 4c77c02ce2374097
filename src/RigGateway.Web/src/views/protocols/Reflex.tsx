import "./reflex.css";
import { getText } from "../../language";
import { getTopic, online, unlocked } from "../../rig";
import { Card, Notice } from "../../ui";
import { ReflexControls } from "./ReflexControls";
import { ReflexLoop } from "./ReflexLoop";
import { ReflexTrends } from "./ReflexTrends";

export function Reflex() {
  const reflex = getTopic("reflex").value;
  if (!reflex) return null;
  const state = (
    <span class="hint">
      {!online.value ? getText("common.offline") : reflex.on ? getText("reflex.loop-is-closed") : getText("reflex.off")}
    </span>
  );
  return (
    <div class="with-panel">
      <Card title={getText("reflex.baroreflex")} actions={state}>
        {unlocked.value && getTopic("info").value?.can_pace && <ReflexControls reflex={reflex} />}
        <ReflexLoop reflex={reflex} />
        {reflex.limited && <Notice level="warning">{getText("reflex.limited")}</Notice>}
        <p class="hint">{getText("reflex.intro")}</p>
      </Card>
      <ReflexTrends setPoint={reflex.set_point_mmhg} />
    </div>
  );
}
