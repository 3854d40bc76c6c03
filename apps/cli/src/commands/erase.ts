import { InputError } from '@meterhead/dlms';
import { Api, path } from '../api.js';
import type { Register } from '../command.js';

export const erase: Register = (program, out) => {
  program
    .command('erase')
    .description('delete a retired meter with its readings, events, jobs and keys, for good')
    .requiredOption('--meter <id>', 'the meter')
    .option('--yes', 'confirm it')
    .action(async ({ meter, yes }: { meter: string; yes?: true }) => {
      if (!yes) throw new InputError('unconfirmed', 'An erasure cannot be undone. Add --yes.');
      await Api.fromEnvironment().post(path`/v1/meters/${meter}/erase`);
      out.result({ erased: meter }, 'The meter is gone, and each service is deleting its data.');
    });
};
