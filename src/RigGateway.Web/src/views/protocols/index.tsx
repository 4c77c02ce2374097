import "./protocols.css";
import { getText } from "../../language";
import { getTopic } from "../../rig";
import { Choice, getParam, setParams } from "../../ui";
import { StepsCard } from "../recordings/StepsCard";
import { ProtocolList } from "./ProtocolList";
import { Reflex } from "./Reflex";
import { RunCard } from "./RunCard";

export default function Protocols() {
  const tab = getParam("part") === "reflex" ? "reflex" : "protocol";
  const driver = getTopic("pacing").value?.driver;
  const run = getTopic("protocol").value;
  // A wait stops the protocol's own clock, so the table also follows its phase.
  const progressKey = run && `${run.phase} ${run.measured?.number} ${Math.floor(run.seconds / 3)}`;
  const options = [
    ["protocol", driver === "protocol" ? getText("protocols.protocols-running") : getText("common.protocols")],
    ["reflex", driver === "reflex" ? getText("protocols.reflex-pacing-on") : getText("shared.reflex-pacing")],
  ] as const;
  return (
    <>
      <div class="protocols-parts">
        <Choice
          label={getText("protocols.what-sets-beats")}
          options={options}
          value={tab}
          onChange={(selected) => setParams({ part: selected === "reflex" ? selected : null })}
        />
      </div>
      {tab === "reflex" ? (
        <Reflex />
      ) : (
        <>
          <RunCard />
          {run?.recording && <StepsCard key={run.recording} id={run.recording} progressKey={progressKey} />}
          <ProtocolList />
        </>
      )}
    </>
  );
}
