import "./share.css";
import { useState } from "preact/hooks";
import { encode } from "uqr";
import { getText, getTextParts } from "../../language";
import { getTopic, unlocked } from "../../rig";
import { instructorKey } from "../../rig/access";
import { Button, Card, Notice } from "../../ui";

const isLocal = (url: string) => /^(localhost|127\..*|\[::1\])$/.test(new URL(url).hostname);

function QrCode({ text, label }: { text: string; label: string }) {
  const { data, size } = encode(text, { ecc: "M", border: 3 });
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <svg class="share-code" viewBox={`0 0 ${size} ${size}`} role="img" aria-label={label}>
      <path d={squares.join("")} />
    </svg>
  );
}

/** The codes are drawn here, so that the key is never sent anywhere to be drawn. */
export default function Share() {
  const [revealed, setRevealed] = useState(false);
  // The gateway's own best address comes first: Android often cannot resolve a .local name.
  const candidateUrls = [...(getTopic("info").value?.urls ?? []), location.href];
  // The gateway's own HTTPS port is not for students, since an iPhone gets no live data there.
  const hasSameScheme = candidateUrls[0]?.startsWith(location.protocol);
  const isPortable = /^[\d.]+$/.test(location.hostname) || location.protocol === "https:";
  const currentUrls = hasSameScheme && isPortable ? [location.href] : [];
  const { origin } = new URL([...currentUrls, ...candidateUrls].find((url) => !isLocal(url)) ?? location.href);
  return (
    <>
      {isLocal(origin) && (
        <Notice level="warning" title={getText("share.local-only")}>
          {getTextParts("share.listen-hint", { flag: <code>--listen 0.0.0.0</code> })}
        </Notice>
      )}
      <div class="columns share">
        <Card title={getText("share.viewer-title")}>
          <QrCode text={`${origin}/`} label={getText("share.viewer-code", { origin })} />
          <p class="share-address">{origin}</p>
          <p class="muted">{getText("share.viewer-hint")}</p>
        </Card>
        {unlocked.value && (
          <Card title={getText("share.unlock-instructor-phone")}>
            {revealed ? (
              <QrCode
                text={`${origin}/#key=${encodeURIComponent(instructorKey.value ?? "")}`}
                label={getText("share.instructor-code")}
              />
            ) : (
              <p class="share-code covered">{getText("share.instructor-hint")}</p>
            )}
            <Button icon={revealed ? "lock" : "unlock"} onClick={() => setRevealed(!revealed)}>
              {revealed ? getText("share.hide-code") : getText("share.show-code")}
            </Button>
          </Card>
        )}
      </div>
    </>
  );
}
