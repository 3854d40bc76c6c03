import type { MeterRecord } from '@meterhead/contracts';
import { InputError } from '@meterhead/dlms';
import { pageQuery, Store, type Page, type Range } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { Inventory, meters, systemTitles } from './inventory.js';
import { meterSchema } from './meter-view.js';

export const searchQuery = pageQuery.extend({
  search: z
    .string()
    .min(1)
    .optional()
    .describe('The beginning of an id, serial number or system title, as typed or in capitals.'),
  group: z.string().min(1).optional(),
  profile: z.string().min(1).optional(),
  state: meterSchema.shape.state.optional(),
});

export type SearchQuery = z.output<typeof searchQuery>;

/** One stretch of an index that may hold wanted meters. */
interface Source {
  read(limit: number, after?: string): Promise<Page<MeterRecord>>;
  holds(meter: MeterRecord): boolean;
}

const MAX_EXAMINED = 5000;
const LAST_CODE_POINT = '\u{10FFFF}';

const beginningWith = (text: string): Range => ({ from: text, to: text + LAST_CODE_POINT });

function passes(meter: MeterRecord, { group, profile, state }: SearchQuery): boolean {
  return (
    (group === undefined || meter.groups.includes(group)) &&
    (profile === undefined || meter.profile === profile) &&
    (state === undefined || meter.state === state)
  );
}

/** A cursor is the number of a source and, unless that is yet to be begun, its own cursor. */
function parseCursor(cursor = '0.'): { index: number; after?: string } {
  const [, index, after] = /^(\d)\.(.+)?$/.exec(cursor) ?? [];
  if (index !== undefined) return { index: Number(index), after };
  throw new InputError('invalid-cursor', '`after` must be the `next` of an earlier page.');
}

/** Walks the narrowest index that a query allows, and applies its other filters on the way. */
@Injectable()
export class MeterSearch {
  constructor(
    private readonly store: Store,
    private readonly inventory: Inventory,
  ) {}

  async page(query: SearchQuery): Promise<Page<MeterRecord>> {
    const sources = query.search === undefined ? [this.narrowest(query)] : this.named(query.search);
    const items: MeterRecord[] = [];
    let { index, after } = parseCursor(query.after);

    for (let source = sources[index], examined = 0; source; source = sources[index]) {
      const isRead = after !== undefined && items.length > 0;
      if (isRead || items.length === query.limit || examined >= MAX_EXAMINED) {
        return { items, next: `${index}.${after ?? ''}` };
      }
      const page = await source.read(query.limit - items.length, after);
      const earlier = sources.slice(0, index);
      const isNew = (meter: MeterRecord): boolean => !earlier.some((one) => one.holds(meter));
      items.push(...page.items.filter((meter) => isNew(meter) && passes(meter, query)));
      examined += page.items.length;
      after = page.next ?? undefined;
      if (after === undefined) index++;
    }
    return { items, next: null };
  }

  private narrowest({ group, profile, state }: SearchQuery): Source {
    const holds = (): boolean => true;
    const byState = state && this.ranged({ index: 'byState', equal: [state] }, holds);
    // Nearly every meter is active, and hardly any is in another state.
    if (byState && state !== 'active') return byState;
    if (group !== undefined) {
      return { read: (limit, after) => this.inventory.page({ group, limit, after }), holds };
    }
    if (profile !== undefined) return this.ranged({ index: 'byProfile', equal: [profile] }, holds);
    return byState ?? this.ranged({}, holds);
  }

  private named(search: string): Source[] {
    const capitals = search.toUpperCase();
    const spellings = [...new Set([search, capitals])];
    return [
      ...spellings.map((text) => this.ranged(beginningWith(text), ({ id }) => id.startsWith(text))),
      ...spellings.map((text) =>
        this.ranged(
          { index: 'bySerialNumber', ...beginningWith(text) },
          ({ serialNumber }) => serialNumber?.startsWith(text) ?? false,
        ),
      ),
      this.titled(capitals),
    ];
  }

  private ranged(range: Range, holds: Source['holds']): Source {
    return { read: (limit, after) => this.store.page(meters, { ...range, limit, after }), holds };
  }

  private titled(hex: string): Source {
    return {
      holds: ({ systemTitle }) => systemTitle?.startsWith(hex) ?? false,
      read: async (limit, after) => {
        const titles = await this.store.page(systemTitles, { ...beginningWith(hex), limit, after });
        const ids = titles.items.map(({ meterId }) => meterId);
        const found = await this.store.getMany(meters, ids);
        return { items: ids.flatMap((id) => found.get(id) ?? []), next: titles.next };
      },
    };
  }
}
