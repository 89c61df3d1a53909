// Parts that several responses share.
import { z } from "zod";
import { COMPLAINTS, type Complaint } from "../../src/quality/complaints.ts";

export const cell = z.union([z.string(), z.number(), z.boolean(), z.null()]);

export const citation = z.object({
  kind: z.enum(["passage", "sql", "web"]),
  n: z.int().describe("The number of its mark in the text"),
  document: z.string(),
  page: z.int().optional().describe("From 1"),
  heading: z.string().optional(),
  url: z.string().optional(),
  quote: z.string().optional().describe("The source's own words"),
  sql: z.string().optional(),
  columns: z.array(z.string()).optional(),
  rows: z.array(z.array(cell)).optional(),
});

export const complaint = z.enum(Object.keys(COMPLAINTS) as Complaint[]);

export const feedback = z.object({ reasons: z.array(complaint), comment: z.string().nullish() });

export const failure = z.object({ error: z.object({ code: z.string(), message: z.string() }) });
