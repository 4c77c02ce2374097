import "./rigs.css";
import { useEffect, useState } from "preact/hooks";
import { getText, language } from "../../language";
import { online, type RigList } from "../../rig";
import { Choice, fetchJson, Notice, useLoad } from "../../ui";
import { RigTile, stateNames } from "./RigTile";
import { parseRig, type RigState, type RigSummary, rigStates } from "./summary";
import { NoUplink, UplinkLine } from "./UplinkLine";

const refreshMs = 1000;
const requestTimeoutMs = 5000;
const maxCountWithoutFilter = 6;

const collator = new Intl.Collator(language, { numeric: true });

export default function Rigs() {
  const { result, error, reload } = useLoad(
    () => fetchJson<RigList>("/api/rigs", { signal: AbortSignal.timeout(requestTimeoutMs) }),
    [],
  );
  useEffect(() => {
    // The gateway subscribes to other rigs only while it is polled, so a hidden tab does not poll.
    const timer = setInterval(() => document.hidden || reload(), refreshMs);
    return () => clearInterval(timer);
  }, []);
  if (!result) return <Notice level="error">{error}</Notice>;

  const { uplink } = result;
  const current = online.value && !error;
  const rigs = result.rigs
    .map((listedRig) => parseRig(listedRig, current && (listedRig.own || uplink?.state === "connected")))
    .sort((a, b) => Number(b.own) - Number(a.own) || collator.compare(a.id, b.id));
  return (
    <>
      {error && online.value && (
        <Notice level="warning" title={getText("rigs.outdated")}>
          {error}
        </Notice>
      )}
      {uplink && current && <UplinkLine uplink={uplink} count={rigs.length} />}
      <RigGrid rigs={rigs} />
      {!uplink && <NoUplink />}
    </>
  );
}

function RigGrid({ rigs }: { rigs: RigSummary[] }) {
  const [search, setSearch] = useState("");
  const [stateFilter, setStateFilter] = useState<RigState | "all">("all");
  const countRigs = (state: RigState) => rigs.filter((rig) => rig.state === state).length;
  const options = rigStates
    .filter((state) => state === stateFilter || countRigs(state) > 0)
    .map((state) => [state, `${stateNames[state]} ${countRigs(state)}`] as const);
  const visible = rigs.filter(
    ({ id, state }) =>
      (stateFilter === "all" || state === stateFilter) && id.toLowerCase().includes(search.trim().toLowerCase()),
  );
  return (
    <>
      {(rigs.length > maxCountWithoutFilter || visible.length < rigs.length) && (
        <div class="row rigs-filter">
          <input
            type="search"
            aria-label={getText("rigs.find-rig")}
            placeholder={getText("rigs.find-rig")}
            value={search}
            onInput={(event) => setSearch(event.currentTarget.value)}
          />
          <Choice<RigState | "all">
            label={getText("rigs.state")}
            options={[["all", getText("rigs.all", { count: rigs.length })], ...options]}
            value={stateFilter}
            onChange={setStateFilter}
          />
        </div>
      )}
      <ul class="rigs-grid" aria-label={getText("common.rigs")}>
        {visible.map((rig) => (
          <RigTile key={rig.id} rig={rig} />
        ))}
      </ul>
      {visible.length === 0 && <p class="empty">{getText("rigs.no-match")}</p>}
    </>
  );
}
