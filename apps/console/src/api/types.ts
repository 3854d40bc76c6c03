import type { paths } from './generated/schema';

export type GetPath = {
  [Path in keyof paths]: paths[Path] extends { get: object } ? Path : never;
}[keyof paths];

export type ParametersOf<Path extends GetPath> = paths[Path] extends {
  get: { parameters: infer All };
}
  ? All
  : never;

/** What a GET of the path answers with. */
export type Got<Path extends GetPath> = paths[Path] extends {
  get: { responses: { 200: { content: { 'application/json': infer Body } } } };
}
  ? Body
  : never;

/** One item of a listing, paged or not. */
export type ItemOf<Path extends GetPath> =
  Got<Path> extends { items: readonly (infer Item)[] } | readonly (infer Item)[] ? Item : never;

export type Meter = ItemOf<'/v1/meters'>;
export type Reading = ItemOf<'/v1/readings'>;
export type MeterEvent = ItemOf<'/v1/events'>;
export type Job = ItemOf<'/v1/jobs'>;
export type Operation = ItemOf<'/v1/profiles'>['operations'][number];
export type Campaign = ItemOf<'/v1/firmware/campaigns'>;
export type ServiceLevel = Got<'/v1/completeness'>;
