import {
  createClient,
  type SupabaseClient,
  type SupabaseClientOptions,
  type WebSocketLikeConstructor,
} from "@supabase/supabase-js";
import WebSocket from "ws";

export function supabaseClient(
  url: string,
  key: string,
  auth?: SupabaseClientOptions<"public">["auth"],
): SupabaseClient {
  return createClient(url, key, {
    auth: { persistSession: false, autoRefreshToken: false, ...auth },
    // Realtime is never used, but the client won't start on Node 20 without a WebSocket for it.
    realtime: { transport: WebSocket as unknown as WebSocketLikeConstructor },
  });
}
