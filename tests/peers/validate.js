// Validates an AsyncAPI document with the official parser, or an OpenAPI one against the official schema.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

const path = process.argv[2];
const text = readFileSync(path, "utf8");

async function asyncApiFaults() {
  const { Parser } = await import("@asyncapi/parser");
  const findings = await new Parser().validate(text);
  const errorsAndWarnings = findings.filter(({ severity }) => severity <= 1);
  return errorsAndWarnings.map((finding) => `${finding.path.join(".")}: ${finding.message}`);
}

async function openApiFaults() {
  const { Validator } = await import("@seriousme/openapi-schema-validator");
  const validator = new Validator();
  await validator.addSpecRef(join(dirname(path), "asyncapi.yaml"), "asyncapi.yaml");
  const { valid, errors } = await validator.validate(text);
  return valid ? [] : [JSON.stringify(errors, null, 2)];
}

const faults = await (/^asyncapi:/m.test(text) ? asyncApiFaults() : openApiFaults());
console.log(faults.join("\n") || "valid");
process.exitCode = faults.length > 0 ? 1 : 0;
