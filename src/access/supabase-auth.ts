// "Sign in with Slack" or Discord through Supabase Auth, by the PKCE flow. No token of Supabase's reaches the browser.
import type { SupabaseClient } from "@supabase/supabase-js";
import type { Config } from "../config/schema.ts";
import { KbError } from "../errors.ts";

export const SIGN_IN_PROVIDERS = {
  slack: { label: "Slack", id: "slack_oidc" },
  discord: { label: "Discord", id: "discord" },
} as const;

export type SignInProvider = keyof typeof SIGN_IN_PROVIDERS;

/** What the client library keeps between leaving and coming back: the code verifier. The browser holds it meanwhile. */
export type Kept = Record<string, string>;

async function authOf({ store, secrets }: Config, kept: Kept): Promise<SupabaseClient["auth"]> {
  const { supabaseClient } = await import("../store/supabase-client.ts");
  const storage = {
    getItem: (key: string) => kept[key] ?? null,
    setItem: (key: string, value: string) => void Object.assign(kept, { [key]: value }),
    removeItem: (key: string) => void delete kept[key],
  };
  return supabaseClient(store.supabaseUrl ?? "", secrets.supabase ?? "", {
    flowType: "pkce",
    persistSession: true,
    storage,
  }).auth;
}

export async function beginSignIn(
  config: Config,
  provider: SignInProvider,
  redirectTo: string,
): Promise<{ url: string; kept: Kept }> {
  const kept: Kept = {};
  const auth = await authOf(config, kept);
  const { data, error } = await auth.signInWithOAuth({
    provider: SIGN_IN_PROVIDERS[provider].id,
    options: { redirectTo },
  });
  if (error) throw error;
  return { url: data.url, kept };
}

/**
 * Gives the person's access token at Slack or Discord, who can say whose it is. Supabase's own list of a user's
 * identities proves less: it joins accounts that share an e-mail address, which any workspace's owner can set.
 */
export async function finishSignIn(config: Config, code: string, kept: Kept): Promise<string> {
  const auth = await authOf(config, { ...kept });
  const { data, error } = await auth.exchangeCodeForSession(code);
  const token = data.session?.provider_token;
  if (!token) {
    throw new KbError("unauthenticated", "Supabase did not confirm the sign-in. Try again, or use /kb login.", {
      cause: error,
    });
  }
  await auth.signOut({ scope: "local" });
  return token;
}
