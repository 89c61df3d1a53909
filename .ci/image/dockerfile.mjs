// Carries out a Dockerfile's steps in folders, for a machine with no container engine. Each stage has a folder as its
// root. An instruction that isn't known here is an error, so that none goes untried.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, posix } from "node:path";

/** Gives the last stage. `env` is what the base image would set. */
export function build({ context, folder, env }) {
  const stages = [];
  for (const [name, rest] of instructions(readFileSync(join(context, "Dockerfile"), "utf8"))) {
    console.log(`${name} ${rest}`);
    const stage = stages.at(-1);
    if (name === "FROM") stages.push(from(rest, join(folder, `stage-${stages.length}`), env));
    else if (name === "COPY") copy(stage, rest.split(/\s+/), context, stages);
    else if (name in STEPS) STEPS[name](stage, rest);
    else throw new Error(`${name} can't be tried here.`);
  }
  return stages.at(-1);
}

function instructions(text) {
  const lines = text.replaceAll("\\\n", " ").split("\n");
  return lines.filter((line) => /^[^#\s]/.test(line)).map((line) => /^(\S+)\s+(.*)$/.exec(line).slice(1));
}

function from(rest, root, env) {
  const [image, , name] = rest.split(/\s+/);
  const node = execFileSync("node", ["-p", "parseInt(process.versions.node)"], { env, encoding: "utf8" }).trim();
  if (!image.startsWith(`node:${node}-`)) throw new Error(`${image} can't be tried on Node ${node}.`);
  const stage = { name, root, cwd: "/", env: { ...env } };
  stage.path = (path = ".") => join(root, posix.resolve(stage.cwd, path));
  return stage;
}

function copy(stage, words, context, stages) {
  const source = words[0].startsWith("--from=") ? words.shift().slice("--from=".length) : undefined;
  const base = source ? stages.find(({ name }) => name === source).root : context;
  const target = stage.path(words.pop());
  const matching = (pattern) => readdirSync(base).filter((name) => new RegExp(`^${pattern}$`).test(name));
  for (const path of words.flatMap((word) => (word.includes("[") ? matching(word) : word))) {
    const to = statSync(join(base, path)).isDirectory() ? target : join(target, basename(path));
    cpSync(join(base, path), to, { recursive: true, verbatimSymlinks: true });
  }
}

const STEPS = {
  WORKDIR(stage, path) {
    stage.cwd = path;
    mkdirSync(stage.path(), { recursive: true });
  },
  RUN(stage, command) {
    // The machine's own packages are not the image's, so apt is only asked whether it could install them.
    const packages = /apt-get install ([^&]+)/.exec(command)?.[1];
    const script = packages ? `apt-get install --simulate ${packages} >/dev/null` : command;
    if (/\s\//.test(script.replace(" >/dev/null", ""))) throw new Error("An absolute path would leave the folder.");
    execFileSync("sh", ["-c", script], { cwd: packages ? "/" : stage.path(), env: stage.env, stdio: "inherit" });
  },
  ENV(stage, pairs) {
    for (const [name, value] of pairs.split(/\s+/).map((pair) => pair.split("="))) {
      const rooted = value.startsWith("/") ? stage.root + value : value;
      stage.env[name] = rooted.replace(/\$(\w+)/g, (_all, other) => stage.env[other]);
    }
  },
  USER(stage, user) {
    [stage.uid, stage.gid] = user.split(":").map(Number);
  },
  HEALTHCHECK(stage, rest) {
    stage.healthCheck = JSON.parse(rest.slice(rest.indexOf("CMD ") + "CMD ".length));
  },
  CMD(stage, command) {
    stage.command = JSON.parse(command);
  },
  VOLUME() {},
  EXPOSE() {},
};
