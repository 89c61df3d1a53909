export const UNREACHABLE = "Footnote can't be reached. Check the connection and try again.";

/** Asks the server to report a failure as JSON, in place of an error page. */
export const FROM_SCRIPT = { accept: "application/json" };

/** What a failed request's body says. A proxy's error page says nothing of use. */
export function reasonIn(body: string, status: number): string {
  try {
    return (JSON.parse(body) as { error: { message: string } }).error.message;
  } catch {
    return `The request failed with status ${status}. Try again.`;
  }
}

/** Posts fields as a form does. It throws an error whose message is for people. */
export async function post(url: string, fields: FormData): Promise<Response> {
  const hasFile = [...fields.values()].some((value) => value instanceof File);
  const body = hasFile ? fields : new URLSearchParams([...fields].map(([name, value]) => [name, String(value)]));
  const response = await fetch(url, { method: "POST", headers: FROM_SCRIPT, body }).catch(() => {
    throw new Error(UNREACHABLE);
  });
  if (!response.ok) throw new Error(reasonIn(await response.text(), response.status));
  return response;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
