/** One line of `kb doctor`. */
export interface Diagnosis {
  name: string;
  state: "ok" | "warning" | "failed";
  detail: string;
  fix?: string;
}
