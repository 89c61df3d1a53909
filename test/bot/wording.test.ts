import { describe, expect, it } from "vitest";
import { parseCommand } from "../../src/bot/commands/commands.ts";
import { asksSomething, asksToIngest, isPleasantry, onlyPoints } from "../../src/bot/questions/intent.ts";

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
    ["and for interns?", "yes"],
    ["休假有几天？", "yes"],
    ["please explain the second one", "yes"],
    ["does that apply to interns", "maybe"],
    ["When I get back I'll file it", "maybe"],
    ["Please ignore, found it", undefined],
    ["ok?", undefined],
    ["see https://example.com/?page=2", undefined],
    ["I think it is twenty.", undefined],
  ])("%s asks something: %s", (text, asks) => expect(asksSomething(text)).toBe(asks));

  it.each([
    ["can you answer this?", true],
    ["^^", true],
    ["can you answer Bo's question?", true],
    ["What about IT?", false],
    ["any ideas?", true],
    ["can you answer this for Spain?", false],
    ["What do you know about?", false],
    ["what can you help with?", false],
  ])("%s only points at another message: %s", (text, points) => expect(onlyPoints(text)).toBe(points));

  it.each([
    ["Great, thanks! 🙏", true],
    ["Thanks :pray:", true],
    [":+1:", true],
    ["thanks, and in Spain?", false],
    ["", false],
    ["^", false],
  ])("%s is a pleasantry: %s", (text, pleasant) => expect(isPleasantry(text)).toBe(pleasant));

  it.each([
    ["ingest", true],
    ["can you ingest these?", true],
    ["don't ingest this, just summarise it", false],
    ["Can we ingest this format?", false],
    ["how do I ingest this?", false],
  ])("%s, with a file, asks to add it: %s", (text, asks) => {
    expect(asksToIngest({ text, files: [{ id: "F1", name: "a.txt" }] })).toBe(asks);
  });
});
