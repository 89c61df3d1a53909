import { describe, expect, it } from "vitest";
import { parseCommand } from "../../src/bot/commands/commands.ts";
import { asksSomething, isThanks, onlyPoints } from "../../src/bot/questions/intent.ts";

describe("a typed command", () => {
  it.each([
    ["ASK what is question: one?", "ask", { question: "what is question: one?" }],
    ["remove My notes.md collection:hr", "remove", { document: "My notes.md", collection: "hr" }],
    ["channel experts: <@U1> <@U2> Web=on", "channel", { experts: "<@U1> <@U2>", web: "on" }],
    ["ingest https://example.com/?collection=a", "ingest", { url: "https://example.com/?collection=a" }],
    ["  ", "help", {}],
  ])("reads %s", (typed, name, options) => expect(parseCommand(typed)).toEqual({ name, options }));
});

describe("a message's wording", () => {
  it.each([
    ["and for interns?", true],
    ["how long does it take", true],
    ["休假有几天？", true],
    ["ok?", false],
    ["see https://example.com/?page=2", false],
    ["I think it is twenty.", false],
  ])("%s asks something: %s", (text, asks) => expect(asksSomething(text)).toBe(asks));

  it.each([
    ["can you answer this?", true],
    ["^^", true],
    ["any ideas?", true],
    ["can you answer this for Spain?", false],
    ["What do you know about?", false],
    ["what can you help with?", false],
  ])("%s only points at another message: %s", (text, points) => expect(onlyPoints(text)).toBe(points));

  it("tells thanks from a question that begins with them", () => {
    expect(["Great, thanks! 🙏", "thanks, and in Spain?"].map(isThanks)).toEqual([true, false]);
  });
});
