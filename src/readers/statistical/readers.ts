import type { Reader } from "../reading.ts";

export const statisticalReaders: Reader[] = [
  { extensions: ["dta"], read: async (file) => (await import("./stata/stata.ts")).readStata(file) },
  { extensions: ["sav", "zsav"], read: async (file) => (await import("./spss/spss.ts")).readSpss(file) },
  { extensions: ["rds", "rda", "rdata"], read: async (file) => (await import("./r/r.ts")).readR(file) },
];
