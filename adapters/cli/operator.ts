import { type Audience, OPERATOR } from "../../src/access/audience.ts";
import type { Caller } from "../../src/access/caller.ts";
import { collectionName } from "../../src/access/collections.ts";
import { createLink, LINK_MINUTES } from "../../src/access/links.ts";
import { isLocal, listeningUrl, publicUrl } from "../../src/access/public-url.ts";
import type { App } from "../../src/app.ts";
import { reviewerNamed } from "./reviewer.ts";

export const LINK_TERMS = `The link works once, for ${LINK_MINUTES} minutes.`;

/** Whoever runs the command, under the name that their reviews have. */
export function operator(): Caller {
  const { key, name } = reviewerNamed();
  return { id: key, name, role: "admin", audience: OPERATOR };
}

/** What `--collection` narrows the operator to. A place's own collection is named by its key, whose case counts. */
export function operatorIn(collection: string | undefined): Audience {
  if (!collection) return OPERATOR;
  return { ...OPERATOR, collections: [collection.includes(":") ? collection : collectionName(collection)] };
}

export function operatorLink(app: App): Promise<string> {
  const { id, name } = operator();
  return createLink(app, { id, name, standing: "operator" });
}

/** What start-up says. Output that is not a terminal is kept as a log, where a link would be anyone's to use. */
export async function invitation(app: App, trial: boolean): Promise<string> {
  const command = trial ? `KB_DATA_DIR="${app.config.store.dataDir}" npx kb login` : "kb login";
  const isLocalTrial = trial && isLocal(publicUrl(app.config, "")) && isLocal(listeningUrl(app.config.http));
  if (!process.stderr.isTTY && !isLocalTrial) return `For a link to the console, run: ${command}`;
  return `Open the console: ${await operatorLink(app)}\n${LINK_TERMS} For another, run: ${command}`;
}
