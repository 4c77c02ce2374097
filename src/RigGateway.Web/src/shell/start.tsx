import { effect } from "@preact/signals";
import { render } from "preact";
import { language } from "../language";
import { loadGatewayArea } from "../language/gatewayText";
import { online, startConnection } from "../rig/connection";
import { startHistory } from "../rig/history";
import { watchCandidateKey } from "../rig/keyVerification";
import { App } from "./App";

/** Loads the areas of the safety banners in advance, so that a fault does not appear in English first. */
function prefetchBannerTexts(): void {
  if (!online.value || language === "en") return;
  for (const area of ["common", "fault", "health"]) loadGatewayArea(area);
}

export function startApp(): void {
  startHistory();
  startConnection();
  watchCandidateKey();
  effect(prefetchBannerTexts);
  render(<App />, document.getElementById("app") ?? document.body);
  document.getElementById("loading")?.remove();
}
