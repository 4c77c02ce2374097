import { useState } from "preact/hooks";
import { getText } from "../../language";
import { getTopic, type SettingsInForce } from "../../rig";
import { Card, fetchJson, Notice, Toggle, useLoad } from "../../ui";

export function SettingsCard() {
  const [showDefaults, setShowDefaults] = useState(false);
  const info = getTopic("info").value;
  const { result, error, reload } = useLoad(
    (signal) => fetchJson<SettingsInForce>("/api/settings", { signal }),
    [info?.started_utc],
  );
  return (
    <Card title={getText("system.settings-in-force")}>
      <p class="muted">
        {getText("system.settings-hint", {
          version: info?.version,
        })}
      </p>
      <Toggle checked={showDefaults} onChange={setShowDefaults}>
        {getText("system.show-defaults-too")}
      </Toggle>
      <Notice level="error" onRetry={reload}>
        {error}
      </Notice>
      <dl class="system-settings">
        {result?.settings
          .filter(({ is_default }) => showDefaults || !is_default)
          .map(({ key, value, description }) => (
            <div key={key}>
              <dt>
                <code>{key}</code> ={" "}
                <strong>{value === null ? getText("system.secret") : value || getText("system.unset")}</strong>
              </dt>
              <dd class="hint">{description}</dd>
            </div>
          ))}
        {result?.sections.map(({ heading, values }) => (
          <div key={heading}>
            <dt>
              <code>[{heading}]</code>
            </dt>
            {Object.entries(values).map(([key, value]) => (
              <dd key={key}>
                <code>{key}</code> = <strong>{value}</strong>
              </dd>
            ))}
          </div>
        ))}
      </dl>
    </Card>
  );
}
