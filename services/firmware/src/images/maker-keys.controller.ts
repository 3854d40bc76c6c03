import { InputError } from '@meterhead/dlms';
import { Endpoint, NotFoundError, Store } from '@meterhead/platform';
import { Body, Controller, Delete, Get, Param, Put } from '@nestjs/common';
import { z } from 'zod';
import {
  makerKeys,
  MAX_KEYS,
  parseMakerKey,
  SIMULATOR_KEY,
  trustedKeys,
  type MakerKey,
} from './maker-keys.js';

const keyRequest = z.strictObject({
  pem: z.string().max(16_384).describe('A P-256 public key, or a certificate.'),
  manufacturer: z
    .string()
    .regex(/^[A-Z]{3}$/, 'Give the three capitals that begin its system titles.')
    .nullable()
    .default(null),
});
const keySchema = keyRequest.extend({ id: z.string() });

const view = ({ id, pem, manufacturer }: MakerKey): MakerKey => ({ id, pem, manufacturer });

@Controller('v1/firmware/keys')
export class MakerKeysController {
  constructor(private readonly store: Store) {}

  @Get()
  @Endpoint({
    summary: "List manufacturers' keys",
    roles: ['viewer'],
    response: z.array(keySchema),
  })
  async list(): Promise<MakerKey[]> {
    return (await trustedKeys(this.store)).map(view);
  }

  @Put(':id')
  @Endpoint({
    summary: "Trust a manufacturer's key",
    roles: ['security-officer'],
    response: keySchema,
  })
  async set(
    @Param('id') id: string,
    @Body({ schema: keyRequest }) { pem, manufacturer }: z.output<typeof keyRequest>,
  ): Promise<MakerKey> {
    if (id === SIMULATOR_KEY.id || (await this.store.count(makerKeys)) >= MAX_KEYS) {
      throw new InputError(
        'invalid-key',
        `"${SIMULATOR_KEY.id}" is taken, and ${MAX_KEYS} keys are the most.`,
      );
    }
    const key = { id, pem: parseMakerKey(pem), manufacturer };
    await this.store.commit([makerKeys.put(key)]);
    return key;
  }

  @Delete(':id')
  @Endpoint({
    summary: 'Stop trusting a key. Its images can start no more campaigns',
    roles: ['security-officer'],
    status: 204,
  })
  async remove(@Param('id') id: string): Promise<void> {
    if (!(await this.store.get(makerKeys, id))) {
      throw new NotFoundError('unknown-key', `There is no registered key "${id}".`);
    }
    await this.store.commit([makerKeys.delete(id)]);
  }
}
