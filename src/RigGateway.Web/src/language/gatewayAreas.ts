import type { Area } from "./template";

// Imported lazily, so that the first load does not grow with the number of areas.
const files = import.meta.glob<Area>(["../../../Catalog/*/gateway/*.json", "!**/field.json"], { import: "default" });

/** Returns an empty area if `name` is unknown. */
export const importArea = async (language: string, name: string): Promise<Area> =>
  (await files[`../../../Catalog/${language}/gateway/${name}.json`]?.()) ?? {};
