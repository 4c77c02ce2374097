// Writes src/api/ from the two API documents: the payloads' types, and the limits and defaults of each request.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { load } from "js-yaml";
import { compile } from "json-schema-to-typescript";

const readDocument = (name) => load(readFileSync(new URL(`../../../docs/${name}`, import.meta.url), "utf8"));
const [mqtt, http] = [readDocument("asyncapi.yaml"), readDocument("openapi.yaml")];
const outputDirectory = new URL("../src/api/", import.meta.url);
const schemasByTitle = new Map();
const limitNames = { minimum: "min", maximum: "max", maxLength: "maxLength", enum: "choices", "x-most": "most" };

/** Resolves each `$ref` in place. Every property is required, unless the schema has its own `required`. */
function resolveReferences(node, document) {
  if (typeof node !== "object" || node === null) return node;
  if (node.$ref) {
    const [file, path] = node.$ref.split("#/");
    const source = file ? mqtt : document;
    const target = path.split("/").reduce((inner, name) => inner[name], source);
    return resolveReferences(target, source);
  }
  for (const name of Object.keys(node)) node[name] = resolveReferences(node[name], document);
  if (node.properties && node.additionalProperties !== false) node.required ??= Object.keys(node.properties);
  if (node.properties && node.additionalProperties === true) delete node.additionalProperties;
  if (typeof node.title === "string" && node.type) schemasByTitle.set(node.title, node);
  return node;
}

function writeLimits(name, fields) {
  const [limits, defaults] = [{}, {}];
  for (const [field, schema] of Object.entries(fields)) {
    for (const [keyword, key] of Object.entries(limitNames)) {
      if (keyword in schema) limits[field] = { ...limits[field], [key]: schema[keyword] };
    }
    if (typeof schema.default === "number") defaults[field] = schema.default;
  }
  const lines = Object.entries({ limits, defaults }).map(
    ([key, value]) => `export const ${key} = ${JSON.stringify(value)};\n`,
  );
  writeFileSync(new URL(`${name}.ts`, outputDirectory), lines.join(""));
}

mkdirSync(outputDirectory, { recursive: true });
for (const document of [mqtt, http]) {
  for (const [name, schema] of Object.entries(resolveReferences(document, document).components.schemas)) {
    schema.title ??= name;
    schemasByTitle.set(schema.title, schema);
  }
}

const [topics, commands] = [{}, {}];
for (const [name, { address, parameters, messages }] of Object.entries(mqtt.channels)) {
  const [{ payload }] = Object.values(messages);
  const [, , topic, command] = address.split("/");
  if (topic === "cmd") {
    commands[command] = payload;
    const { id: _id, deadline: _deadline, ...fields } = payload.properties ?? {};
    writeLimits(name, fields);
  } else {
    payload.title ??= name;
    const variants = Object.values(parameters).find((parameter) => parameter.examples)?.examples;
    for (const path of variants?.map((variant) => `${topic}/${variant}`) ?? [topic]) topics[path] = payload;
  }
}

for (const route of Object.values(http.paths)) {
  for (const { operationId, parameters = [], requestBody } of Object.values(route).filter(
    (value) => value.operationId,
  )) {
    const bodies = Object.values(requestBody?.content ?? {}).map(({ schema }) => ({ name: "body", schema }));
    const inputs = [...(route.parameters ?? []), ...parameters, ...bodies];
    writeLimits(
      operationId,
      Object.assign({}, ...inputs.map(({ name, schema }) => schema.properties ?? { [name]: schema })),
    );
  }
}

const createObjectSchema = (title, properties) => ({
  title,
  type: "object",
  properties,
  required: Object.keys(properties),
});
const all = {
  Topics: createObjectSchema("Topics", topics),
  Commands: createObjectSchema("Commands", commands),
  ...Object.fromEntries(schemasByTitle),
};
const types = await compile(createObjectSchema("Api", all), "Api", {
  additionalProperties: false,
  ignoreMinAndMaxItems: true,
});
writeFileSync(new URL("index.ts", outputDirectory), types);
