import { waitFor } from '../../../../e2e/support/wait-for.js';
import { logger } from '../testing/backends.js';
import { Watch } from './watch.js';

test('a server that neither answers nor refuses counts as down', async () => {
  const watch = new Watch('MongoDB', 'store-unavailable', logger);
  watch.start(() => new Promise(() => undefined), 20);
  const problem = await waitFor(() => watch.problem);
  await watch.stop();
  expect(problem).toBe('MongoDB is unavailable: no answer in 0.02 s');
});
