import { getText } from "../../language";
import type { ModelName } from "../../rig";
import type { Color, Trace } from "../../ui";

export interface ModelStyle {
  title: string;
  color: Color;
  style: Trace["style"];
}

export const models: Record<ModelName, ModelStyle> = {
  wk2: { title: getText("lab.two-elements"), color: "a", style: "solid" },
  wk3: { title: getText("lab.three-elements"), color: "b", style: "dashed" },
  wk4s: { title: getText("lab.four-series"), color: "c", style: "dotted" },
  wk4p: { title: getText("lab.four-parallel"), color: "d", style: "dash-dot" },
};

export const modelNames = Object.keys(models) as ModelName[];

export const hasZc = (name: ModelName) => name !== "wk2";
export const hasL = (name: ModelName) => name.startsWith("wk4");

/** Parses a list such as `wk3,wk4p`. Defaults to `wk2`. */
export function parseModelNames(list: string | null): ModelName[] {
  const names = modelNames.filter((name) => list?.split(",").includes(name));
  return names.length > 0 ? names : ["wk2"];
}
