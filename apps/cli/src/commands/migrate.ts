import type { Register } from '../command.js';
import { loadServices } from '../services.js';

export const migrate: Register = (program, out) => {
  program
    .command('migrate')
    .description('create the topics, register the schemas and migrate the data, as `up` would')
    .option('--data <dir>', 'the data folder in embedded mode (default: meterhead-data)')
    .action(async ({ data }: { data?: string }) => {
      const { prepareBackend, Settings } = await import('@meterhead/platform');
      const services = await loadServices();
      await prepareBackend(services, new Settings({ METERHEAD_DATA: data }));
      const migrated = services.map(({ name }) => name);
      out.result({ migrated }, 'Topics, schemas and data are ready for this release.');
    });
};
