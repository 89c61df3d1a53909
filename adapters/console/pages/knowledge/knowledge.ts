import { Hono } from "hono";
import type { ConsoleEnv, Page } from "../../page.ts";
import { collectionRoutes } from "./collections.tsx";
import { documentRoutes } from "./document.tsx";
import { documentListRoutes } from "./documents.tsx";
import { syncRoutes } from "./sources.tsx";
import { tableRoutes } from "./table.tsx";
import { tableListRoutes } from "./tables.tsx";
import { uploadRoutes } from "./upload.tsx";

const routes = new Hono<ConsoleEnv>()
  .route("/", documentListRoutes)
  .route("/upload", uploadRoutes)
  .route("/documents", documentRoutes)
  .route("/tables", tableListRoutes)
  .route("/tables", tableRoutes)
  .route("/sources", syncRoutes)
  .route("/collections", collectionRoutes);

export const knowledge: Page = { path: "/knowledge", title: "Knowledge", icon: "book", role: "member", routes };
