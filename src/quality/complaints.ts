/** The reasons that a 👎 can be given. */
export const COMPLAINTS = {
  wrong: "Wrong",
  outdated: "Outdated",
  incomplete: "Incomplete",
  "wrong-source": "Wrong source",
} as const;
export type Complaint = keyof typeof COMPLAINTS;
