import { Api } from '../api.js';
import type { Register } from '../command.js';

interface Meter {
  readonly id: string;
  readonly profile: string;
}

export const meters: Register = (program, out) => {
  const group = program.command('meters').description('the inventory');

  group
    .command('list')
    .description('list meters')
    .action(async () => {
      const listed = Api.fromEnvironment().list<Meter>('/v1/meters');
      await out.table(listed, { id: (meter) => meter.id, profile: (meter) => meter.profile });
    });
};
