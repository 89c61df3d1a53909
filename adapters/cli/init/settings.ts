import { chmod, copyFile, realpath } from "node:fs/promises";
import { join } from "node:path";
import { parse as parseEnv } from "dotenv";
import { Document, isMap, isScalar, isSeq, parseDocument } from "yaml";
import { CONFIG_FILE, ENV_FILE, readSettingsFile } from "../../../src/config/files.ts";
import { type SettingPath, VARIABLES } from "../../../src/config/variables.ts";
import { KbError, messageOf } from "../../../src/errors.ts";
import { writeAtomically } from "../../../src/runtime/write-atomically.ts";
import { withVariable } from "./env-file.ts";

/** `.env` and `kb.config.yaml` as they stand, valid or not, to be changed without disturbing the rest of them. */
export interface SettingsFiles {
  get(path: SettingPath): string | undefined;
  /** An empty value removes the setting. */
  set(path: SettingPath, value: string): void;
  save(): Promise<{ saved: string[]; warnings: string[] }>;
}

const OWNER_ONLY = 0o600;

export const isSecret = (path: SettingPath): boolean => path.startsWith("secrets.");

const variableOf = (path: SettingPath): string => Object.entries(VARIABLES).find(([, to]) => to === path)?.[0] ?? "";

export async function openSettings(folder: string): Promise<SettingsFiles> {
  const oldEnv = await readSettingsFile(folder, ENV_FILE);
  // A Discord id would be rounded as a number, and written back wrong.
  const parsed = parseDocument(await readSettingsFile(folder, CONFIG_FILE), { intAsBigInt: true });
  const usable = parsed.errors.length === 0 && (isMap(parsed.contents) || parsed.toJS() === null);
  const yaml: Document = usable ? parsed : new Document();
  const oldYaml = usable ? render(yaml) : undefined;
  const warnings: string[] = [];
  let env = oldEnv;

  function get(path: SettingPath): string | undefined {
    const variable = variableOf(path);
    return process.env[variable] || parseEnv(env)[variable] || textOf(yaml.getIn(path.split("."), true));
  }

  async function write(name: string, text: string, mode?: number): Promise<void> {
    const path = join(folder, name);
    await writeAtomically(await realpath(path).catch(() => path), text, mode).catch((error) => {
      throw new KbError("config", `${name} can't be written: ${messageOf(error)}`);
    });
  }

  return {
    get,
    set(path, value) {
      if (value === (get(path) ?? "")) return;
      const variable = variableOf(path);
      if (process.env[variable]) warnings.push(`${variable} is set in the environment, which wins. Unset it there.`);
      // A setting is changed where it is, since one in .env would win over a new one in the YAML file.
      const inEnv = isSecret(path) || Boolean(parseEnv(env)[variable]);
      if (inEnv) env = withVariable(env, variable, value);
      if (!inEnv || !value) setInYaml(yaml, path, value);
    },
    async save() {
      const saved: string[] = [];
      if (!usable) {
        const copy = `${CONFIG_FILE}.${Date.now()}.bak`;
        await copyFile(join(folder, CONFIG_FILE), join(folder, copy));
        warnings.push(`${CONFIG_FILE} could not be read, so it was started afresh. The old one is kept as ${copy}.`);
      }
      if (render(yaml) !== oldYaml) {
        await write(CONFIG_FILE, render(yaml));
        saved.push(CONFIG_FILE);
      }
      if (env !== oldEnv) {
        await write(ENV_FILE, env, OWNER_ONLY);
        saved.push(ENV_FILE);
      } else if (env) {
        await chmod(join(folder, ENV_FILE), OWNER_ONLY).catch(() => warnings.push(`Others may be able to read .env.`));
      }
      return { saved, warnings };
    },
  };
}

function textOf(node: unknown): string | undefined {
  if (isSeq(node)) return node.items.map(textOf).join(",");
  if (!isScalar(node) || node.value === null) return undefined;
  return String(node.value);
}

function setInYaml(yaml: Document, path: SettingPath, value: string): void {
  const [group = "", name = ""] = path.split(".");
  if (!isMap(yaml.get(group, true))) {
    if (!value) return;
    if (!isMap(yaml.contents)) yaml.contents = inPlaceOf(yaml.contents, yaml);
    yaml.set(group, inPlaceOf(yaml.get(group, true), yaml));
  }
  if (value) yaml.setIn([group, name], value);
  else yaml.deleteIn([group, name]);
}

/** An empty group that keeps the comments of what stood there, such as settings that were all commented out. */
function inPlaceOf(old: unknown, yaml: Document): NonNullable<Document["contents"]> {
  const group = yaml.createNode({});
  group.flow = false;
  if (isScalar(old)) group.commentBefore = [old.commentBefore, old.comment].filter(Boolean).join("\n") || null;
  return group;
}

const render = (yaml: Document): string => yaml.toString({ lineWidth: 0 });
