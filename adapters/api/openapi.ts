import { z } from "zod";
import { version } from "../../src/runtime/package.ts";
import { API_PATH, ENDPOINTS, type Endpoint } from "./endpoints.ts";
import { failure } from "./shapes.ts";

type JsonSchema = z.core.JSONSchema.BaseSchema;

const ERRORS = {
  400: "The request is not valid",
  401: "The token is missing, unknown or revoked",
  403: "The token lacks the scope",
  429: "The token is over its limit. `Retry-After` gives the seconds to wait",
  default: "Any other failure",
};

/** Responses too are described by their input side, which leaves an object open to the fields of a later release. */
function jsonSchemaOf(schema: z.ZodType): JsonSchema {
  const { $schema: _dialect, ...described } = z.toJSONSchema(schema, {
    io: "input",
    unrepresentable: "any",
    override({ zodSchema, jsonSchema }) {
      if (zodSchema instanceof z.ZodDate) Object.assign(jsonSchema, { type: "string", format: "date-time" });
    },
  });
  return described;
}

const json = (description: string, schema: object): object => ({
  description,
  content: { "application/json": { schema } },
});

function describe({ method, path, operation, upload }: Endpoint): object {
  const { properties = {}, required = [] } = jsonSchemaOf(operation.input);
  const inPath = (name: string): boolean => path.split("/").includes(`:${name}`);
  const inBody = (name: string): boolean => method === "POST" && !inPath(name);
  const fields = Object.entries(properties);
  const body = {
    type: "object",
    properties: Object.fromEntries(fields.filter(([name]) => inBody(name))),
    required: required.filter(inBody),
  };
  const errors = Object.entries(ERRORS).map(([status, meaning]) => [
    status,
    json(meaning, { $ref: "#/components/schemas/Error" }),
  ]);
  return {
    operationId: operation.name,
    summary: operation.summary,
    security: [{ token: [operation.scope] }],
    parameters: fields
      .filter(([name]) => !inBody(name))
      .map(([name, schema]) => ({
        name,
        in: inPath(name) ? "path" : "query",
        required: inPath(name) || required.includes(name),
        schema,
      })),
    ...(method === "POST" && {
      requestBody: {
        required: true,
        content: { [upload ? "multipart/form-data" : "application/json"]: { schema: body } },
      },
    }),
    responses: { 200: json("Done", jsonSchemaOf(operation.output)), ...Object.fromEntries(errors) },
  };
}

export function openApiDocument(): object {
  const paths: Record<string, object> = {};
  for (const endpoint of ENDPOINTS) {
    const path = API_PATH + endpoint.path.replace(/:(\w+)/g, "{$1}");
    paths[path] = { ...paths[path], [endpoint.method.toLowerCase()]: describe(endpoint) };
  }
  return {
    openapi: "3.1.0",
    info: { title: "Footnote", version },
    paths,
    components: {
      schemas: { Error: jsonSchemaOf(failure) },
      securitySchemes: { token: { type: "http", scheme: "bearer", description: "From `kb token create NAME`" } },
    },
  };
}
