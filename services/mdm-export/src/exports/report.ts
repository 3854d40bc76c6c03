import { Collection } from '@meterhead/platform';
import { z } from 'zod';

export const reportSchema = z.object({
  records: z.int().describe('How many the file holds.'),
  omitted: z.int().describe('How many were left out.'),
  omissions: z
    .array(
      z.object({
        what: z.string().describe('A quantity or an event.'),
        reason: z.string(),
        count: z.int(),
        meterId: z.string().describe('Of the first.'),
        time: z.string().describe('Of the first.'),
      }),
    )
    .describe('By quantity and reason, for the first 50 of them.'),
});

export type ReportView = z.output<typeof reportSchema>;

/** The reports of finished one-off exports. */
export const reports = new Collection<ReportView & { id: string; createdAt: number }>(
  'mdm-export.reports',
  { byTime: ['createdAt'] },
);

const MAX_OMISSIONS = 50;

/** Counts what goes into a file, and what cannot. */
export class Report {
  records = 0;
  private omitted = 0;
  private readonly omissions = new Map<string, ReportView['omissions'][number]>();

  omit(what: string, reason: string, { meterId, time }: { meterId: string; time: string }): void {
    this.omitted++;
    const known = this.omissions.get(`${what} ${reason}`);
    if (known) known.count++;
    else if (this.omissions.size < MAX_OMISSIONS) {
      this.omissions.set(`${what} ${reason}`, { what, reason, count: 1, meterId, time });
    }
  }

  view(): ReportView {
    const { records, omitted } = this;
    return { records, omitted, omissions: [...this.omissions.values()] };
  }
}
