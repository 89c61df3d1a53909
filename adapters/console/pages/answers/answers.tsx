import { Hono } from "hono";
import { z } from "zod";
import { recordAction } from "../../../../src/access/audit.ts";
import { EXPORT_FORMATS, type ExportFormat, exportAnswers } from "../../../../src/quality/answers/export.ts";
import { countAnswers, listAnswers } from "../../../../src/quality/answers/list.ts";
import { readAnswer } from "../../../../src/quality/answers/read.ts";
import { lastDays } from "../../../../src/quality/trends.ts";
import { allow } from "../../../http/guard.ts";
import { sendFile } from "../../download.ts";
import { type ConsoleEnv, type Page, queryOf, show } from "../../page.ts";
import { namesFor, offerFor } from "../dimensions.ts";
import { seatOf } from "../seat.ts";
import { filterOf } from "./filter.ts";
import { List } from "./list.tsx";
import { Trace } from "./trace.tsx";

const PAGE_SIZE = 25;
/** The filters offer the channels, models and prompt versions of this many days. */
const OFFERED_DAYS = 90;

const TYPES: Record<ExportFormat, string> = { csv: "text/csv", jsonl: "application/jsonl" };

const routes = new Hono<ConsoleEnv>()
  .get("/", allow("reviewer"), async (c) => {
    const { db, config } = c.var.app;
    const [seat, { choice, filter }, cursor] = [seatOf(c), filterOf(c), c.req.query("cursor")];
    const { period } = lastDays(OFFERED_DAYS, config.digest.timeZone, new Date());
    const [page, total, offer] = await Promise.all([
      listAnswers(db, seat, filter, { limit: PAGE_SIZE, cursor }),
      countAnswers(db, seat, filter),
      offerFor(c, period),
    ]);
    return show(
      c,
      { title: "Answers" },
      <List choice={choice} offer={offer} page={page} total={total} isFirst={!cursor} />,
    );
  })
  .get("/export", allow("reviewer"), async (c) => {
    const { app, caller } = c.var;
    const { format } = queryOf(c, z.object({ format: z.enum(EXPORT_FORMATS).default("csv") }));
    const pieces = exportAnswers(app.db, seatOf(c), filterOf(c).filter, format);
    await recordAction(app.db, caller, "answers.export", format);
    return sendFile(c, `answers.${format}`, `${TYPES[format]}; charset=utf-8`, pieces);
  })
  .get("/:id", allow("reviewer"), async (c) => {
    const answer = await readAnswer(c.var.app.db, seatOf(c), c.req.param("id"));
    // The question is kept out of the title, which a browser's history holds on to.
    return show(
      c,
      { title: "Trace · Answers" },
      <Trace answer={answer} nameOf={await namesFor(c, [answer.channel])} />,
    );
  });

export const answers: Page = { path: "/answers", title: "Answers", icon: "list", role: "reviewer", routes };
