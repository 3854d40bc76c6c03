import { createLogger } from '@meterhead/platform';
import { verifyChain } from '../../../../apps/cli/src/audit-verification.js';
import { openEmbedded } from '../../../../libs/platform/src/sqlite/embedded.js';
import { embeddedSettings } from '../../../../libs/platform/src/testing/backends.js';
import { auditEntries, auditHeads, AuditLog } from './audit-log.js';

const folder = embeddedSettings().METERHEAD_DATA;

test('replicas that append overlapping deliveries at once make one chain', async () => {
  const backend = await openEmbedded(folder, [auditEntries, auditHeads], createLogger('silent'));
  const records = Array.from({ length: 40 }, (_, index) => ({
    id: `record-${index}`,
    time: index,
    ...{ actor: 'a', action: 'b', outcome: 'done', meters: [], details: {} },
  }));
  const deliveries = [0, 5, 10, 20, 20].map((from) => records.slice(from, from + 20));
  await Promise.all(
    deliveries.map((delivery) => new AuditLog(backend.store).append([...delivery, delivery[0]])),
  );

  const { items } = await backend.store.page(auditEntries, { index: 'inOrder', limit: 100 });
  const head = await new AuditLog(backend.store).head();
  expect(await verifyChain(items, [head])).toMatchObject({ sequence: 40 });
  await backend.close();
});
