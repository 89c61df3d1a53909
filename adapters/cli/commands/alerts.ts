import { currentConfig, type DefineCommand, withApp } from "../command.ts";

export const define: DefineCommand = (program, terminal) => {
  const group = program.command("alerts").description("show and check the alert rules");
  group
    .command("list", { isDefault: true })
    .description("show where each rule stands")
    .option("--send", "also send the alerts and recoveries that are due, as kb serve does")
    .action(async ({ send }: { send?: boolean }) => {
      const { alertStatuses, checkAlerts } = await import("../../../src/quality/alerts/alerts.ts");
      const { deliverWebhooks, failedWebhooks } = await import("../../../src/quality/alerts/webhook.ts");
      const { catchUpQueues } = await import("../../../src/quality/catch-up.ts");
      await withApp(terminal, async (app) => {
        const now = new Date();
        await catchUpQueues(app, now);
        if (send) {
          const { withChat } = await import("../chat-delivery.ts");
          await withChat(app, (audienceOf) => checkAlerts(app, audienceOf, now));
          await deliverWebhooks(app, new Date());
        }
        const statuses = await alertStatuses(app, now);
        const width = Math.max(...statuses.map(({ rule }) => rule.length));
        for (const status of statuses) {
          terminal.print(status, () => `${status.state.padEnd(8)}  ${status.rule.padEnd(width)}  ${status.summary}`);
        }
        for (const { failure, nextAttemptAt } of await failedWebhooks(app.db)) {
          terminal.say(
            `${failure} ${nextAttemptAt ? `Next attempt: ${nextAttemptAt.toISOString()}.` : "It was given up."}`,
          );
        }
      });
    });
  group
    .command("test")
    .description("send a signed test event to the webhook")
    .action(async () => {
      const { testWebhook } = await import("../../../src/quality/alerts/webhook.ts");
      await testWebhook(await currentConfig(), new Date());
      terminal.print({ delivered: true }, () => "The webhook took the test event.");
    });
};
