import { answer, answers } from "./answers.ts";
import { documents, remove, upload } from "./documents.ts";
import { comparison, evaluation, evaluations } from "./evaluations.ts";
import type { Operation } from "./operation.ts";
import { ask, check, search, vote } from "./questions.ts";
import { dossier, review, reviews } from "./reviews.ts";

export const API_PATH = "/api/v1";

export interface Endpoint {
  method: "GET" | "POST" | "DELETE";
  /** Its `:names` are fields of the input. The other fields are the body of a POST, and otherwise the query. */
  path: string;
  operation: Operation;
  /** Whether the body is a multipart form, and not JSON. */
  upload?: boolean;
}

/** Both the routes and the OpenAPI document are made from this list. */
export const ENDPOINTS: Endpoint[] = [
  { method: "POST", path: "/ask", operation: ask },
  { method: "POST", path: "/search", operation: search },
  { method: "POST", path: "/check", operation: check },
  { method: "POST", path: "/feedback", operation: vote },
  { method: "GET", path: "/documents", operation: documents },
  { method: "POST", path: "/documents", operation: upload, upload: true },
  { method: "DELETE", path: "/documents/:id", operation: remove },
  { method: "GET", path: "/answers", operation: answers },
  { method: "GET", path: "/answers/:id", operation: answer },
  { method: "GET", path: "/reviews", operation: reviews },
  { method: "GET", path: "/reviews/:id", operation: dossier },
  { method: "POST", path: "/reviews/:id", operation: review },
  { method: "GET", path: "/evaluations", operation: evaluations },
  { method: "GET", path: "/evaluations/:id", operation: evaluation },
  { method: "GET", path: "/evaluations/:id/comparison", operation: comparison },
];
