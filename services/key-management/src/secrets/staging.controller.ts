import { keyCalls, type InputOf } from '@meterhead/contracts';
import { Collection, retryOnConflict, Serves, Store } from '@meterhead/platform';
import { Controller } from '@nestjs/common';
import { Vault } from '../vault/vault.js';
import { withImported } from './importing.js';
import { keyRings, sealSecret, type KeyRing, type SealedSecret } from './key-ring.js';

interface StagedBatch {
  readonly id: string;
  readonly meters: readonly { meterId: string; secrets: readonly SealedSecret[] }[];
}

export const stagedBatches = new Collection<StagedBatch>('key-management.staged-batches');

/** An import hands its secrets over before it knows whether the rest of its file is sound. */
@Controller()
export class StagingController {
  constructor(
    private readonly store: Store,
    private readonly vault: Vault,
  ) {}

  @Serves(keyCalls.stageSecrets)
  async stage({ batchId, meters }: InputOf<typeof keyCalls.stageSecrets>): Promise<null> {
    const sealed = meters.map(({ meterId, secrets }) => ({
      meterId,
      secrets: secrets.map((secret) => sealSecret(this.vault, meterId, secret)),
    }));
    await this.store.commit([stagedBatches.put({ id: batchId, meters: sealed })]);
    return null;
  }

  @Serves(keyCalls.settleSecrets)
  async settle({ batchId, apply }: InputOf<typeof keyCalls.settleSecrets>): Promise<null> {
    await retryOnConflict(async () => {
      const batch = await this.store.get(stagedBatches, batchId);
      if (!batch) return;
      const meters = apply ? batch.meters : [];
      const ids = meters.map(({ meterId }) => meterId);
      const rings = await this.store.getMany(keyRings, ids);

      const writes = meters.flatMap(({ meterId, secrets }) => {
        const stored = rings.get(meterId);
        const before: KeyRing = stored ?? { id: meterId, secrets: [] };
        const ring = secrets.reduce((next, one) => withImported(next, one, Date.now()), before);
        return ring === before ? [] : keyRings.save(ring, stored);
      });
      await this.store.commit([...writes, stagedBatches.deleteUnchanged(batch)]);
    });
    return null;
  }
}
