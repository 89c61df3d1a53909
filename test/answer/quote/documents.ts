const refunds = (days: number) => `# Refunds\n\nA customer may return a bicycle within ${days} days for a full refund.`;
const filler = (sentence: string) => Array(8).fill(sentence).join(" ");

export const DOCUMENTS = {
  "handbook.md": `# Handbook

## Vacation

Full-time employees get 27 days of vacation a year. Part-time employees get the same in proportion to their hours.

## Sabbatical

A sabbatical can be taken every five years. It lasts six weeks.

## Receipts

Upload a receipt for every purchase over $75.

## Allowances

| Benefit | Amount | Who can have it |
| --- | --- | --- |
| Learning budget | €1,200 a year | Everyone |
| Home office | €450 once | Office staff |

## Lost laptop

If your laptop is lost or stolen:

1. Call the security desk.
2. Change your password.

## Not allowed

- Consulting for a competitor.

## Offices

The Leeds office opened in 2019 and has a canteen.

## Questions

Can I bring my dog? No.

Where do we keep the spare bulbs?

Spare bulbs are kept in cupboard 7.

## Backups

Restore a backup with this command:

\`\`\`sh
restore --from tape[1]
\`\`\`

## Wiki

The wiki [2] is at https://wiki.example.com and is edited with \\*stars\\* by @everyone.`,
  "hiring.md": `# Hiring

## Interviews

The second interview is held by the team lead. The first thing that a candidate gets is a tour.

## Insurance

Plan B covers dental treatment under the union contract.

## Referrals

A referral bonus of €1,500 is paid for a new colleague. Salaries have been reviewed for more than 10 years.

## Relocation

Relocation costs are repaid to recruits who move from abroad. Ask early. Keep your tickets. Pets travel at their owner's expense.

## Start dates

The graduate scheme runs from September 2025 to June 2026.

## Trial

The trial week starts in March.

## Probation

The probation period starts on your first day and ends after three months.

## Vouchers

Since 2025 a $50 voucher is given for each birthday.`,
  // The paragraph is cut in the middle, before "It".
  "workshop.md": `# Workshop

${filler("The benches are swept and oiled at the end of each shift.")} The heavy frames are lifted with the blue hoist by the door. It can carry a load of 250 kilograms at the most. ${filler("The windows are cleaned and shut at the end of each day.")}`,
  "refunds-france.md": refunds(14),
  "refunds-norway.md": refunds(45),
  "kantine.md": "# Kantine\n\nDie Kantine ist von 11 bis 14 Uhr geöffnet. Das Essen wird mit der Karte bezahlt.",
  "пропуск.md": "# Пропуск\n\nВременный пропуск выдаёт охрана на первом этаже. Постоянный делают за неделю.",
  "停车.md": "# 停车\n\n停车场在大楼后面。员工停车每月收费二百元。",
};
