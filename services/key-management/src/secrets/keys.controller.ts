import { SECRET_KINDS } from '@meterhead/contracts';
import { DAY_MS, isoTime } from '@meterhead/cosem';
import {
  Endpoint,
  NotFoundError,
  pageOf,
  pageQuery,
  Store,
  type Page,
  type PageQuery,
} from '@meterhead/platform';
import { Body, Controller, Get, Param, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import { counters } from '../counters/counters.js';
import { activating, isFor, keyRings, SECRET_STATES, type KeyRing } from './key-ring.js';
import { Rings } from './rings.js';

const purpose = {
  client: z.string().describe('`*` serves every client that has no secret of its own.'),
  kind: z.enum(SECRET_KINDS),
  version: z.int(),
};

const keysSchema = z.object({
  meterId: z.string(),
  inDoubt: z.boolean().describe('A change has been sent, and is not known to have arrived.'),
  secrets: z.array(
    z.object({
      ...purpose,
      state: z.enum(SECRET_STATES),
      since: z.iso.datetime().describe('When it entered that state.'),
      ageDays: z.int(),
      rotationId: z.string().nullable().describe('Null if it was imported.'),
      counter: z.int().nullable().describe('The next invocation counter of an encryption key.'),
    }),
  ),
});

const restoreRequest = z.strictObject(purpose);

type KeysView = z.output<typeof keysSchema>;

/** What is known about meters' secrets. No route gives a secret itself. */
@Controller('v1/keys')
export class KeysController {
  constructor(
    private readonly store: Store,
    private readonly rings: Rings,
  ) {}

  @Get()
  @Endpoint({
    summary: "List the versions, states and ages of meters' secrets",
    roles: ['viewer'],
    response: pageOf(keysSchema),
  })
  async list(@Query({ schema: pageQuery }) query: PageQuery): Promise<Page<KeysView>> {
    const { items, next } = await this.store.page(keyRings, query);
    return { items: items.map(await this.viewer(items)), next };
  }

  @Get(':meter')
  @Endpoint({
    summary: "Get the versions, states and ages of a meter's secrets",
    roles: ['viewer'],
    response: keysSchema,
  })
  async get(@Param('meter') meter: string): Promise<KeysView> {
    const ring = await this.store.get(keyRings, meter);
    if (!ring) throw new NotFoundError('no-keys', `No secrets are stored for meter "${meter}".`);
    return (await this.viewer([ring]))(ring);
  }

  @Post(':meter/restore')
  @Endpoint({
    summary: 'Go back to a retired secret that the meter still holds',
    roles: ['security-officer'],
    response: keysSchema,
  })
  async restore(
    @Param('meter') meter: string,
    @Body({ schema: restoreRequest }) wanted: z.output<typeof restoreRequest>,
  ): Promise<KeysView> {
    await this.rings.change(meter, (ring) => {
      const { client, kind, version } = wanted;
      const secret = ring.secrets.filter(isFor(wanted)).find((one) => one.version === version);
      if (secret?.state === 'retired')
        return activating(ring, { ...secret, replaces: undefined }, Date.now());
      const problem = `Meter "${meter}" has no retired ${kind} of client ${client} with version ${version}.`;
      throw new NotFoundError('unknown-secret', problem);
    });
    return this.get(meter);
  }

  private async viewer(rings: readonly KeyRing[]): Promise<(ring: KeyRing) => KeysView> {
    const keys = rings.flatMap(({ secrets }) => secrets.filter(({ kind }) => kind === 'ek'));
    const used = await this.store.getMany(counters, [
      ...new Set(keys.map((one) => one.fingerprint)),
    ]);
    return ({ id, secrets, offers = [] }) => ({
      meterId: id,
      inDoubt: offers.length > 0 || secrets.some(({ state }) => state === 'pending'),
      secrets: secrets.map(({ client, kind, version, state, since, rotationId, fingerprint }) => ({
        client,
        kind,
        version,
        state,
        since: isoTime(since),
        ageDays: Math.floor((Date.now() - since) / DAY_MS),
        rotationId: rotationId ?? null,
        counter: kind === 'ek' ? (used.get(fingerprint)?.next ?? 1) : null,
      })),
    });
  }
}
