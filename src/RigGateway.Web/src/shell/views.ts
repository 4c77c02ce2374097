import { getText, loadBundle } from "../language";
import type { View } from "../ui";

/** Views call getText at import time, so their catalogue must load first. */
const withCatalog = (load: View["loadModule"]) => () => loadBundle("views").then(load);

/** In the menu's order. A phone's bar shows the first three. */
const viewDefinitions: View[] = [
  { name: "live", title: getText("shell.live"), loadModule: () => import("../views/live") },
  { name: "control", title: getText("shell.control"), loadModule: () => import("../views/control") },
  {
    name: "lab",
    title: getText("shell.model-lab"),
    label: getText("shell.lab"),
    keepsParams: true,
    loadModule: () => import("../views/lab"),
  },
  { name: "protocols", title: getText("common.protocols"), loadModule: () => import("../views/protocols") },
  { name: "recordings", title: getText("common.recordings"), loadModule: () => import("../views/recordings") },
  {
    name: "analysis",
    title: getText("shell.analysis"),
    keepsParams: true,
    loadModule: () => import("../views/analysis"),
  },
  {
    name: "patient",
    title: getText("shell.virtual-patient"),
    label: getText("shell.patient"),
    keepsParams: true,
    loadModule: () => import("../views/patient"),
  },
  { name: "cuff", title: getText("common.cuff"), keepsParams: true, loadModule: () => import("../views/cuff") },
  { name: "practice", title: getText("common.practice"), loadModule: () => import("../views/practice") },
  { name: "rigs", title: getText("common.rigs"), loadModule: () => import("../views/rigs") },
  { name: "system", title: getText("shell.system"), loadModule: () => import("../views/system") },
  { name: "share", title: getText("shell.share"), loadModule: () => import("../views/share") },
];

export const views = viewDefinitions.map((view) =>
  view.name === "live" ? view : { ...view, loadModule: withCatalog(view.loadModule) },
);
