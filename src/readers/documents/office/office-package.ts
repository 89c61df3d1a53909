import { posix } from "node:path";
import JSZip from "jszip";
import { KbError } from "../../../errors.ts";
import { decode } from "../../../text/decode.ts";
import type { SourceFile } from "../../reading.ts";
import { guardZip, isCompoundFile } from "../../zip.ts";
import { isoDate } from "../front-matter.ts";
import { type Element, findAll, parseXml, textIn } from "../html/tree.ts";

/** One XML file in a Word or PowerPoint package. Its tags have no namespace prefix. */
export interface Part {
  root: Element;
  /** The parts that it refers to by this id, or by a relationship of this type, such as `notesSlide`. */
  related(idOrType: string | undefined): Promise<Part[]>;
}

export interface OfficePackage {
  main: Part;
  /** ISO 8601. */
  modified: string | undefined;
}

export async function openPackage(file: SourceFile, program: "Word" | "PowerPoint"): Promise<OfficePackage> {
  const entries = await guardZip(file);
  if (isCompoundFile(file.bytes)) {
    throw new KbError(
      "unsupported",
      `${file.name} is in the old ${program} 97-2003 format. Save it in the current one.`,
    );
  }
  if (entries.length === 0) throw new Error(`it is not a ${program} file`);
  const zip = await JSZip.loadAsync(file.bytes);

  async function xml(path: string): Promise<Element | undefined> {
    const bytes = await zip.file(path)?.async("uint8array");
    return bytes && parseXml(decode(bytes).text, file.name);
  }

  async function relatedTo(path: string): Promise<Part["related"]> {
    const folder = posix.dirname(path);
    const links = findAll(await xml(posix.join(folder, "_rels", `${posix.basename(path)}.rels`)), "Relationship");
    const open = async ({ attributes: { Target = "" } }: Element): Promise<Part[]> => {
      const target = posix.resolve("/", folder, Target).slice(1);
      const root = await xml(target);
      return root ? [{ root, related: await relatedTo(target) }] : [];
    };
    return async (key) => {
      const wanted = links.filter(({ attributes }) => attributes.Id === key || attributes.Type?.endsWith(`/${key}`));
      return (await Promise.all(wanted.map(open))).flat();
    };
  }

  const related = await relatedTo("");
  const [[main], [properties]] = await Promise.all([related("officeDocument"), related("core-properties")]);
  if (findAll(main?.root, program === "Word" ? "document" : "presentation").length === 0 || !main) {
    throw new Error(`it is not a ${program} file`);
  }
  return { main, modified: isoDate(textIn(findAll(properties?.root, "modified")[0])) };
}
