// Validates the page's catalogues, and writes src/api/catalog/: the message ids as types, and two bundles a language.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

const catalogDirectory = join(import.meta.dirname, "../../Catalog");
const outputDirectory = join(import.meta.dirname, "../src/api/catalog");

/** The areas of the first load. The others are fetched with the first view other than Live. */
export const initialAreas = ["common", "field", "live", "pump", "shell"];

/** The templates of `language` by message id. */
export function readCatalog(language) {
  const files = [
    ...readdirSync(join(catalogDirectory, language, "page")).map((name) => `page/${name}`),
    "gateway/field.json",
  ];
  const entries = files.flatMap((file) => {
    const area = JSON.parse(readFileSync(join(catalogDirectory, language, file), "utf8"));
    return Object.entries(area).map(([key, template]) => [`${basename(file, ".json")}.${key}`, template]);
  });
  return Object.fromEntries(entries);
}

const getForms = (template) => (typeof template === "string" ? [template] : [template?.one, template?.other]);
const getPlaceholders = (text) => [...new Set(text.match(/(?<=\{)\w+/g))].sort();

/** One error for each id that `translations` lacks, adds, or gives other placeholders than `english` does. */
export function compareCatalogs(english, translations) {
  return Object.keys({ ...english, ...translations }).flatMap((id) => {
    if (!(id in english)) return `${id} is not in the English catalogue.`;
    if (!getForms(translations[id]).every(Boolean)) return `${id} has no translation.`;
    const [expected, actual] = [english, translations].map((catalog) => getForms(catalog[id]).map(getPlaceholders));
    if (JSON.stringify(expected) === JSON.stringify(actual)) return [];
    return `${id} has the placeholders [${actual}], but the English has [${expected}].`;
  });
}

function writeBundles(language, catalog) {
  const bundles = { initial: {}, views: {} };
  for (const [id, template] of Object.entries(catalog)) {
    const [area, key] = id.split(".");
    const bundle = initialAreas.includes(area) ? bundles.initial : bundles.views;
    bundle[area] = { ...bundle[area], [key]: template };
  }
  for (const [name, bundle] of Object.entries(bundles)) {
    writeFileSync(join(outputDirectory, `${language}.${name}.json`), JSON.stringify(bundle));
  }
}

const languages = readdirSync(catalogDirectory, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);
const english = readCatalog("en");
mkdirSync(outputDirectory, { recursive: true });
for (const language of languages) {
  const catalog = readCatalog(language);
  for (const error of compareCatalogs(english, catalog)) {
    console.error(`${join(catalogDirectory, language)}: error CATALOG: ${error}`);
    process.exitCode = 1;
  }
  writeBundles(language, catalog);
}

const members = Object.entries(english).map(([id, template]) => {
  const names = getPlaceholders(getForms(template).join()).map((name) => `"${name}"`);
  return `  "${id}": ${names.join(" | ") || "never"};\n`;
});
writeFileSync(
  join(outputDirectory, "index.ts"),
  `export const languages = ${JSON.stringify(languages)};\nexport interface Placeholders {\n${members.join("")}}\n`,
);
