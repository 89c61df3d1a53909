import { Hono } from "hono";
import { z } from "zod";
import { catchUpQueues } from "../../../../src/quality/catch-up.ts";
import { deskItem, listDesk, takeItem } from "../../../../src/quality/review/desk.ts";
import { dossierOf } from "../../../../src/quality/review/dossier.ts";
import { leaseNext, skipItem } from "../../../../src/quality/review/queue.ts";
import { submitReview } from "../../../../src/quality/review/submit.ts";
import { ASPECTS, VERDICTS } from "../../../../src/quality/review/verdicts.ts";
import { allow } from "../../../http/guard.ts";
import { type ConsoleContext, type ConsoleEnv, done, formOf, type Head, idOf, type Page, show } from "../../page.ts";
import { seatOf } from "../seat.ts";
import { DoneWith, Item, Outcome } from "./item.tsx";
import { Queue } from "./queue.tsx";

const takeSchema = z.object({ item: z.coerce.number().pipe(z.int32()).optional() });
const verdictSchema = z.looseObject({
  verdict: z.enum(VERDICTS),
  correction: z.string().optional(),
  question: z.string().optional(),
});

const head = (id?: number): Head => ({ title: id ? `Review ${id}` : "Review", scripts: ["review"] });

async function toNext(c: ConsoleContext): Promise<Response> {
  const { app } = c.var;
  await catchUpQueues(app, new Date());
  const item = await leaseNext(app, seatOf(c), new Date());
  return item ? done(c, `/review/${item.id}`) : done(c, "/review", "Nothing more is waiting for you.");
}

const routes = new Hono<ConsoleEnv>()
  .get("/", allow("reviewer"), async (c) => {
    await catchUpQueues(c.var.app, new Date());
    return show(c, head(), <Queue items={await listDesk(c.var.app, seatOf(c), new Date())} />);
  })
  .post("/take", allow("reviewer"), async (c) => {
    const { item } = await formOf(c, takeSchema);
    if (item === undefined) return toNext(c);
    await takeItem(c.var.app, seatOf(c), item, new Date());
    return done(c, `/review/${item}`);
  })
  .get("/:id", allow("reviewer"), async (c) => {
    const { app, caller } = c.var;
    const item = await deskItem(app.db, app.config, seatOf(c), idOf(c), new Date());
    if (item.standing === "closed" || item.standing === "reviewed")
      return show(c, head(item.id), <DoneWith item={item} />);
    return show(c, head(item.id), <Item item={item} dossier={await dossierOf(item, caller.audience, app)} />);
  })
  .post("/:id", allow("reviewer"), async (c) => {
    const { app, caller } = c.var;
    const { verdict, correction, question, ...rest } = await formOf(c, verdictSchema);
    const item = await deskItem(app.db, app.config, seatOf(c), idOf(c), new Date());
    const ratings = Object.fromEntries(
      ASPECTS.filter((aspect) => aspect in rest).map((aspect) => [aspect, Number(rest[aspect])]),
    );
    const reviewer = { key: caller.id, name: caller.name };
    const review = { itemId: item.id, reviewer, viewer: caller.audience, verdict, correction, question, ratings };
    return show(c, head(item.id), <Outcome item={item} submitted={await submitReview(review, app, new Date())} />);
  })
  .post("/:id/skip", allow("reviewer"), async (c) => {
    await skipItem(c.var.app.db, c.var.caller.id, idOf(c));
    return toNext(c);
  });

export const review: Page = { path: "/review", title: "Review", icon: "inbox", role: "reviewer", routes };
