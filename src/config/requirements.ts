import type { Config } from "./schema.ts";

type Requirement = [applies: unknown, met: unknown, problem: string];

/** Settings that are each valid, but need another one beside them. */
export function missingSettings(config: Config): string[] {
  const { llm, embeddings, secrets, store, discord, quality, alerts, access } = config;
  const judge = quality.judgeProvider;
  const requirements: Requirement[] = [
    [llm.provider === "openai", secrets.openai, "OPENAI_API_KEY is needed when KB_LLM_PROVIDER is openai."],
    [llm.provider === "anthropic", secrets.anthropic, "ANTHROPIC_API_KEY is needed when KB_LLM_PROVIDER is anthropic."],
    [llm.provider === "gemini", secrets.gemini, "GEMINI_API_KEY is needed when KB_LLM_PROVIDER is gemini."],
    [llm.provider === "compatible", llm.baseUrl, "KB_LLM_BASE_URL is needed when KB_LLM_PROVIDER is compatible."],
    [llm.provider === "compatible", llm.model, "KB_LLM_MODEL is needed when KB_LLM_PROVIDER is compatible."],
    [
      embeddings.provider === "openai",
      secrets.embeddings ?? secrets.openai,
      "OPENAI_API_KEY is needed when KB_EMBEDDINGS is openai.",
    ],
    [
      embeddings.provider === "compatible",
      embeddings.baseUrl ?? llm.baseUrl,
      "KB_EMBEDDINGS_BASE_URL is needed when KB_EMBEDDINGS is compatible.",
    ],
    [
      embeddings.provider === "compatible",
      embeddings.model,
      "KB_EMBEDDINGS_MODEL is needed when KB_EMBEDDINGS is compatible.",
    ],
    [store.supabaseUrl, secrets.supabase, "SUPABASE_SECRET_KEY is needed with SUPABASE_URL."],
    [secrets.supabase, store.supabaseUrl, "SUPABASE_URL is needed with SUPABASE_SECRET_KEY."],
    [
      secrets.slackAppToken ?? secrets.slackSigningSecret,
      secrets.slackBotToken,
      "SLACK_BOT_TOKEN is needed to run the Slack bot.",
    ],
    [
      secrets.slackBotToken,
      secrets.slackAppToken ?? secrets.slackSigningSecret,
      "SLACK_APP_TOKEN (for Socket Mode) or SLACK_SIGNING_SECRET (for HTTP) is needed with SLACK_BOT_TOKEN.",
    ],
    [
      secrets.discordToken,
      discord.guildIds.length,
      "DISCORD_GUILD_IDS is needed with DISCORD_TOKEN: the servers that may use the bot.",
    ],
    [
      llm.inputPrice ?? llm.outputPrice,
      llm.inputPrice && llm.outputPrice,
      "llm.inputPrice and llm.outputPrice are needed together.",
    ],
    [
      config.limits.dailyCost && llm.provider !== "none",
      llm.inputPrice,
      "llm.inputPrice and llm.outputPrice are needed to keep to limits.dailyCost.",
    ],
    [access.signInWith.length, store.supabaseUrl, "SUPABASE_URL is needed with KB_SIGN_IN_WITH."],
    [access.signInWith.includes("slack"), secrets.slackBotToken, "SLACK_BOT_TOKEN is needed to sign in with Slack."],
    [access.signInWith.includes("discord"), secrets.discordToken, "DISCORD_TOKEN is needed to sign in with Discord."],
    [
      config.hallucination.factCheck,
      secrets.factCheck,
      "GOOGLE_FACT_CHECK_API_KEY is needed with hallucination.factCheck.",
    ],
    [alerts.webhookUrl, secrets.alertWebhook, "KB_ALERT_WEBHOOK_SECRET is needed to sign what goes to the webhook."],
    [
      judge && judge !== "none" && judge !== llm.provider,
      judge &&
        judge !== "none" &&
        (judge === "compatible" ? quality.judgeBaseUrl && quality.judgeModel : secrets[judge]),
      judge === "compatible"
        ? "quality.judgeBaseUrl and quality.judgeModel are needed when the judge's provider is compatible."
        : `${judge?.toUpperCase()}_API_KEY is needed when the judge's provider is ${judge}.`,
    ],
  ];
  return requirements.filter(([applies, met]) => applies && !met).map(([, , problem]) => problem);
}
