import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { KbError, messageOf, toFailure } from "../errors.ts";
import { version } from "../runtime/package.ts";
import { writeAtomically } from "../runtime/write-atomically.ts";
import { FORMAT, FORMAT_VERSION, type Header, type Write } from "./format.ts";

// Most of a backup is the digits of vectors, which higher levels shrink by a tenth in several times the time.
const GZIP_LEVEL = 1;

/** The file appears only once it is whole, and only its owner can read it. */
export async function writeBackupFile(
  path: string,
  migrations: string[],
  fill: (write: Write) => Promise<void>,
): Promise<void> {
  const madeAt = new Date().toISOString();
  const header: Header = { format: FORMAT, version: FORMAT_VERSION, release: version, madeAt, migrations };
  await writeAtomically(
    path,
    async (append) => {
      // Gzip members that follow each other are one gzip file.
      const line = async (value: object): Promise<void> =>
        append(await promisify(gzip)(`${JSON.stringify(value)}\n`, { level: GZIP_LEVEL }));
      let entries = 0;
      await line(header);
      await fill((entry) => {
        entries++;
        return line(entry);
      });
      await line({ kind: "end", entries });
    },
    0o600,
  ).catch((error) => {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    const code = toFailure(error).code === "disk-full" ? "disk-full" : "unreadable";
    throw new KbError(code, `The backup can't be written to ${path}: ${messageOf(error)}.`, { cause: error });
  });
}
