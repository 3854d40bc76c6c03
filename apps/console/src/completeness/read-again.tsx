import { DAY_MS, instantOfWallTime } from '@meterhead/cosem';
import type { ReactNode } from 'react';
import { api } from '../api/client';
import { get } from '../api/queries';
import { Action } from '../elements/action';
import { Notice } from '../elements/states';
import { count, counted, words } from '../elements/text';
import type { LevelQuery } from './level-query';

/** Each is a request of its own. A wider failure is better met by a job for a group. */
const MAX_METERS = 500;
const METERS_PER_PAGE = 1000;

async function metersWith(cause: string, query: LevelQuery): Promise<string[]> {
  const ids: string[] = [];
  let after: string | undefined;
  do {
    const page = await get('/v1/completeness/meters', {
      query: { ...query, after, limit: METERS_PER_PAGE },
    });
    ids.push(...page.items.filter(({ missing }) => cause in missing).map(({ meterId }) => meterId));
    after = page.next ?? undefined;
  } while (after !== undefined && ids.length < MAX_METERS);
  return ids.slice(0, MAX_METERS);
}

/** The day is named, because a read of what is new would pass over a hole. */
async function readDay(meter: string, day: string): Promise<void> {
  const { timeZone } = await get('/v1/meters/{id}', { path: { id: meter } });
  const [from, to] = [0, DAY_MS].map((offset) =>
    new Date(
      Math.min(instantOfWallTime(Date.parse(day) + offset, timeZone), Date.now()),
    ).toISOString(),
  );
  await api.POST('/v1/job-batches', {
    body: { operation: 'read-profile', meter, parameters: { from, to } },
  });
}

export function ReadAgain({ query, cause }: { query: LevelQuery; cause: string }): ReactNode {
  async function run(): Promise<number> {
    const meters = await metersWith(cause, query);
    for (const meter of meters) await readDay(meter, query.day);
    return meters.length;
  }
  return (
    <Action
      route="POST /v1/job-batches"
      look="row"
      label="Read again"
      run={run}
      report={(asked) => (
        <Notice tone="good">A read is queued for {counted(asked, 'meter')}.</Notice>
      )}
    >
      Reads the load profile of {query.day} from the meters with the cause “{words(cause)}”, up to{' '}
      {count(MAX_METERS)} of them.
    </Action>
  );
}
