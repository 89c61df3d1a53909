// Figures as people read them.

export const whole = (value: number): string => Math.round(value).toLocaleString("en");

export const percent = (share: number): string => `${Math.round(share * 100)}%`;

export const duration = (ms: number): string => (ms < 999.5 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`);

/** In whatever currency the prices were given. A question's cost is often below a cent. */
export function money(amount: number): string {
  const digits =
    amount > 0 && amount < 0.1
      ? { maximumSignificantDigits: 2 }
      : { minimumFractionDigits: 2, maximumFractionDigits: 2 };
  return amount.toLocaleString("en", digits);
}
