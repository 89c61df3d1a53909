import { createLink, LINK_MINUTES } from "../../access/links.ts";
import { isLocal } from "../../access/public-url.ts";
import { KbError } from "../../errors.ts";
import { identityOn } from "../callers/signed-in.ts";
import { text } from "../cards/card.ts";
import type { Command } from "./command.ts";

const LOCAL = "It opens only on the machine that I run on, until an admin sets KB_PUBLIC_URL.";

export const loginCommand: Command = {
  name: "login",
  description: "Get a one-time link to the web console",
  options: [],
  role: "guest",
  async run(_event, { app, platform, person }) {
    const identity = await identityOn(app.db, platform, person);
    if (!identity) throw new KbError("forbidden", "The console is for people who have an account with this team.");
    const url = await createLink(app, identity);
    return {
      body: [
        text({ text: "Sign in to the console", url }),
        text(
          `The link works once, for ${LINK_MINUTES} minutes. Whoever opens it is signed in as you, so don't share it.`,
        ),
        ...(isLocal(url) ? [text(LOCAL)] : []),
      ],
    };
  },
};
