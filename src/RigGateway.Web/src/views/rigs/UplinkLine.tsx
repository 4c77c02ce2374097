import { getText, getTextParts } from "../../language";
import { getPayloadText } from "../../language/gatewayText";
import type { Uplink } from "../../rig";
import { Card, capitalizeSentence, Notice } from "../../ui";

export function UplinkLine({ uplink, count }: { uplink: Uplink; count: number }) {
  const { state, broker, commands } = uplink;
  if (state === "connecting") return <Notice>{getText("rigs.connecting", { broker })}</Notice>;
  if (state !== "connected") {
    return (
      <Notice
        level="warning"
        title={
          state === "refused"
            ? getText("rigs.uplink-refused", { broker })
            : getText("rigs.uplink-unreachable", { broker })
        }
      >
        {capitalizeSentence(getPayloadText(uplink, "detail"))} {getText("rigs.retrying")}
      </Notice>
    );
  }
  return (
    <p class="rigs-uplink running">
      <span class="rigs-state">{getText("rigs.uplink-connected")}</span>
      <span class="hint">
        {broker} · {getText("rigs.rig-count", { count })} ·{" "}
        {commands ? getText("rigs.commands-allowed") : getText("rigs.commands-denied")}
      </span>
    </p>
  );
}

export function NoUplink() {
  return (
    <Card title={getText("rigs.setup-title")} class="prose rigs-setup">
      <p>{getText("rigs.setup-intro")}</p>
      <ol class="stack">
        <li>{getText("rigs.setup-broker")}</li>
        <li>
          {getText("rigs.setup-settings")}
          <pre>{"id = rig2\nuplink = mqtt://BROKER:1883\nuplink_password = …"}</pre>
        </li>
      </ol>
      <p class="hint">
        {getText("rigs.setup-hint")} {getTextParts("rigs.setup-docs", { page: <code>docs/many-rigs.md</code> })}
      </p>
    </Card>
  );
}
