import { defaults } from "../../api/cuff";
import { getText } from "../../language";
import { type Color, formatFixed } from "../../ui";

export type ByMethod<T> = Record<"ratio" | "slope" | "model", T>;

const ratios = [defaults.systolic_ratio, defaults.diastolic_ratio].map((ratio) => `${formatFixed(100 * ratio)} %`);

export const methods = [
  {
    key: "recommended",
    name: getText("cuff.recommended"),
    color: "a",
    description: getText("cuff.ratios-and-model"),
  },
  {
    key: "ratio",
    name: getText("cuff.ratio"),
    color: "b",
    description: getText("cuff.ratio-description", {
      systolic: ratios[0],
      diastolic: ratios[1],
    }),
  },
  { key: "slope", name: getText("cuff.slope"), color: "c", description: getText("cuff.slope-description") },
  { key: "model", name: getText("shared.model"), color: "d", description: getText("cuff.model-description") },
] as const satisfies { key: string; name: string; color: Color; description: string }[];

export type Method = (typeof methods)[number];

export const selectByMethod = <T>({ key }: Method, recommended: T, others: ByMethod<T>) =>
  key === "recommended" ? recommended : others[key];
