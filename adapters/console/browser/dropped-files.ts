export interface NamedFile {
  /** With its folders, so that two files of one name stay two documents. */
  name: string;
  /** Read when its turn comes. It fails for a file that has gone since, or may not be read. */
  load(): Promise<File>;
}

export const named = (file: File): NamedFile => ({ name: file.name, load: async () => file });

/** The files that were dropped, and those in dropped folders, but for hidden ones and Office's lock files. */
export async function droppedFiles({ items }: DataTransfer): Promise<NamedFile[]> {
  // The browser empties the list as soon as the event is over, so it is read before anything is awaited.
  const dropped = [...items].map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
  const lists = dropped.map((one) => (one instanceof File ? [named(one)] : one ? filesIn(one) : []));
  return (await Promise.all(lists)).flat();
}

async function filesIn(entry: FileSystemEntry): Promise<NamedFile[]> {
  if (entry.isFile) {
    const load = (): Promise<File> =>
      new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ name: entry.fullPath.slice(1), load }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: NamedFile[] = [];
  for (;;) {
    // Each call gives a hundred at most.
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return files;
    for (const inner of entries) if (!/^(\.|~\$)/.test(inner.name)) files.push(...(await filesIn(inner)));
  }
}
