// Finds the message ids that the page's source uses, and the literal texts that bypass the catalogue.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseSync } from "vite";

const sourceDirectory = join(import.meta.dirname, "../src");
/** Names and symbols that are the same in every language. */
const neutralWords =
  /\b(RigGateway|Excel|SQLite|Bode|Bland-Altman|Hz|Zc|mmHg|mL|kPa|min|ms|kB|PaC?O|SaO|[A-Z][A-Z\d]*|[a-z])\b/g;
/** Attributes and calls whose strings are not displayed. */
const technicalNames =
  /^(class|style|data-readout|d|transform|viewBox|height|rel|matchMedia|querySelector|get|set|startsWith)$/;
const displayedNames = /^(aria-label|aria-valuetext|title|label|placeholder|alt|hint|note|empty)$/;

const hasWords = (text) => /[A-Za-z]{2}/.test(text.replace(neutralWords, ""));
const isProse = (text) => /(^|\s)[A-Z][a-z]+\b|[a-z₂][,.:]? [a-z]{2}|^bpm$/.test(text) && hasWords(text);
const getCalleeName = (node) => node.callee?.name ?? node.callee?.property?.name;

function isDisplayedText(node, parent) {
  if (node.type === "JSXText") return hasWords(node.value);
  const text = node.type === "TemplateLiteral" ? node.quasis.map(({ value }) => value.cooked).join("0") : node.value;
  if (typeof text !== "string" || !/Literal$/.test(node.type)) return false;
  if (parent.key === node || /^[!=]==$/.test(parent.operator)) return false;
  if (technicalNames.test(getCalleeName(parent))) return false;
  const name = parent.name?.name ?? parent.key?.name;
  if (text === "bpm") return name === "unit" || name === "label";
  return displayedNames.test(name) ? hasWords(text) : isProse(text);
}

/** Returns the `ids` that `code` passes to getText or getTextParts, and its displayed `literals`. */
export function scanSource(file, code) {
  const [ids, literals] = [[], []];
  const { program, comments } = parseSync(file, code);
  const exemptions = comments.filter(({ value }) => value.includes("untranslated:")).map(({ end }) => end);
  (function visitNode(node, parent) {
    if (node.type === "JSXExpressionContainer") return visitNode(node.expression, parent);
    if (/^(Import|TSLiteralType)/.test(node.type) || node.name?.name === "code") return;
    if (["code", "pre"].includes(node.openingElement?.name.name)) return;
    if (node.type === "JSXAttribute" && technicalNames.test(node.name.name)) return;
    if (["getText", "getTextParts"].includes(getCalleeName(node))) ids.push(node.arguments[0].value);
    const isExempt = exemptions.some((end) => end <= node.start && !code.slice(end, node.start).trim());
    if (!isExempt && isDisplayedText(node, parent)) literals.push(code.slice(node.start, node.end).trim());
    for (const child of Object.values(node).flat()) if (child?.type) visitNode(child, node);
  })(program, {});
  return { file, ids, literals };
}

export const scanSources = () =>
  readdirSync(sourceDirectory, { recursive: true })
    .map((name) => name.replaceAll("\\", "/"))
    .filter((name) => /\.tsx?$/.test(name) && !/^(api|language)\/|\.test\.ts$|^main\.tsx$/.test(name))
    .map((file) => scanSource(file, readFileSync(join(sourceDirectory, file), "utf8")));
