// Runs every *.test.ts with Node's own test runner. Vite reads the TypeScript, which Node 20 cannot.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { runnerImport } from "vite";
import "./api.mjs";
import "./catalog.test.mjs";

const sourceDirectory = join(import.meta.dirname, "../src");
const tests = readdirSync(sourceDirectory, { recursive: true }).filter((name) => name.endsWith(".test.ts"));
await Promise.all(tests.map((name) => runnerImport(join(sourceDirectory, name))));
