import type { ComponentChildren } from "preact";
import { getText } from "../language";
import type { AccessInfo } from "../rig";
import { instructorKey } from "../rig/access";
import { fetchJson } from "../rig/http";
import { Button } from "./Button";
import { Card } from "./Card";
import { Notice } from "./Notice";
import { useLoad } from "./tasks";

/** Each origin has its own storage, so the key is passed in the URL fragment, which is never sent. */
function openOverHttps(port: number): void {
  const url = new URL(`https://${location.hostname}:${port}/`);
  url.hash = `key=${encodeURIComponent(instructorKey.value ?? "")}&next=${location.hash.slice(1)}`;
  location.assign(url);
}

/**
 * Renders its children only over TLS or loopback, so that they neither request nor upload students' work in clear.
 * Elsewhere it leads to the same view over HTTPS. It needs the instructor's key.
 */
export function Confidential({ title, children }: { title: string; children: ComponentChildren }) {
  const { result: access, error } = useLoad((signal) => fetchJson<AccessInfo>("/api/access", { signal }), []);
  if (access?.confidential) return <>{children}</>;
  if (!access) return <Notice level="error">{error}</Notice>;
  const port = access.https_port;
  return (
    <Card title={title}>
      <p>{getText("common.needs-encryption")}</p>
      {port === null ? (
        <p class="muted">{getText("common.open-locally")}</p>
      ) : (
        <>
          <p class="muted">{getText("common.certificate-hint")}</p>
          <div class="row">
            <Button kind="primary" icon="lock" skipValidation onClick={() => openOverHttps(port)}>
              {getText("common.open-over-https")}
            </Button>
          </div>
        </>
      )}
    </Card>
  );
}
