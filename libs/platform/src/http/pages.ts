import { z } from 'zod';

const DEFAULT_PAGE = 100;
export const MAX_PAGE = 1000;

/** Extend it with a route's own filters. */
export const pageQuery = z.object({
  limit: z.coerce.number().int().min(1).max(MAX_PAGE).default(DEFAULT_PAGE),
  after: z.string().min(1).optional().describe('The `next` of the page before.'),
});

export type PageQuery = z.output<typeof pageQuery>;

export function pageOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; next: z.ZodNullable<z.ZodString> }> {
  return z.object({
    items: z.array(item),
    next: z.string().nullable().describe('The cursor of the next page, or null on the last.'),
  });
}
