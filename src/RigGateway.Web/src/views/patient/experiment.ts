import { getText } from "../../language";
import type { Experiment } from "../../rig";
import type { RouteParams } from "../../ui";

const numbers = ["seconds", "bleed", "fio2", "fico2", "pace", "aortic_stiffness"] as const;
const switches = ["blockade", "chemoreflex"] as const;

/** Parses parameters such as `bleed=520&blockade=true&set=blood_volume:5000`. */
export function parseExperiment(params: URLSearchParams): Experiment {
  const parseEntry = (name: string, text: string | null = ""): [string, number][] =>
    text && Number.isFinite(+text) ? [[name, +text]] : [];
  const set = (params.get("set") ?? "")
    .split(",")
    .flatMap((pair) => parseEntry(...(pair.split(":") as [string, string?])));
  return Object.fromEntries([
    ...numbers.flatMap((name) => parseEntry(name, params.get(name))),
    ...switches.filter((name) => params.get(name) === "true").map((name) => [name, true]),
    ...(set.length > 0 ? [["set", Object.fromEntries(set)]] : []),
  ]);
}

/** Includes every field, so that `setParams` removes those of the previous experiment. */
export function toRouteParams(experiment: Experiment): RouteParams {
  const set = Object.entries(experiment.set ?? {}).map((pair) => pair.join(":"));
  return {
    ...Object.fromEntries([...numbers, ...switches].map((name) => [name, experiment[name]])),
    set: set.join(",") || undefined,
  };
}

export const getExperimentKey = (experiment: Experiment) => JSON.stringify(toRouteParams(experiment));

export const presets: { title: string; description: string; experiment: Experiment }[] = [
  {
    title: getText("common.at-rest"),
    description: getText("patient.rest-description"),
    experiment: {},
  },
  {
    title: getText("patient.haemorrhage"),
    description: getText("patient.haemorrhage-description"),
    experiment: { bleed: 520 },
  },
  {
    title: getText("patient.haemorrhage-no-reflexes"),
    description: getText("patient.blockade-description"),
    experiment: { bleed: 520, blockade: true },
  },
  {
    title: getText("patient.hypoxia"),
    description: getText("patient.hypoxia-description"),
    experiment: { seconds: 700, fio2: 0.1, chemoreflex: true },
  },
  {
    title: getText("patient.carbon-dioxide"),
    description: getText("patient.hypercapnia-description"),
    experiment: { seconds: 700, fico2: 0.05, chemoreflex: true },
  },
  {
    title: getText("patient.stiff-aorta"),
    description: getText("patient.stiff-aorta-description"),
    experiment: { aortic_stiffness: 4 },
  },
];
