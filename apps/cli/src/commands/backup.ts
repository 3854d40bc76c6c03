import { isoTime } from '@meterhead/cosem';
import { InputError } from '@meterhead/dlms';
import { wholeNumber, type Register } from '../command.js';
import { loadServices } from '../services.js';

const DATA_OPTION = ['--data <dir>', 'the data folder (default: meterhead-data)'] as const;

async function embeddedFolder(data: string | undefined): Promise<string> {
  const { deploymentOf, Settings } = await import('@meterhead/platform');
  const { distributed, dataFolder } = deploymentOf(new Settings({ METERHEAD_DATA: data }));
  if (!distributed) return dataFolder;
  throw new InputError('not-embedded', "In distributed mode, use MongoDB's own backups.");
}

export const backup: Register = (program, out) => {
  program
    .command('backup <file>')
    .description("copy an embedded head-end's database to a new file, even while it runs")
    .option(...DATA_OPTION)
    .option('--with-root-key', "include the key that opens every meter's secrets")
    .action(async (file: string, options: { data?: string; withRootKey?: true }) => {
      const { backUp } = await (await import('@meterhead/platform')).loadBackups();
      const made = await backUp(
        await embeddedFolder(options.data),
        file,
        options.withRootKey ?? false,
      );
      const warning = made.hasRootKey
        ? 'It opens every meter: guard it.'
        : 'Keep the root key too: it is not in there.';
      out.result({ file, ...made, takenAt: isoTime(made.takenAt) }, `Wrote ${file}. ${warning}`);
    });
};

export const restore: Register = (program, out) => {
  program
    .command('restore <file>')
    .description(
      'make a data folder from a backup; the head-end that it came from must never run again',
    )
    .option(...DATA_OPTION)
    .option(
      '--counter-jump <n>',
      'the most invocation counters used under one key since',
      wholeNumber(0, 2 ** 31),
    )
    .action(
      async (file: string, { data, counterJump }: { data?: string; counterJump?: number }) => {
        const backups = await (await import('@meterhead/platform')).loadBackups();
        const folder = await embeddedFolder(data);
        const made = await backups.restore(file, folder, await loadServices(), { counterJump });
        const takenAt = isoTime(made.takenAt);
        const lines = [
          `Restored ${folder} as of ${takenAt}. Counters have jumped, and waiting jobs are cancelled.`,
          ...(made.hasRootKey
            ? []
            : [`Put the root key in ${folder}/root-key, or set METERHEAD_ROOT_KEY.`]),
          'Keys that were changed since then must be imported again.',
        ];
        out.result({ folder, ...made, takenAt }, lines.join('\n'));
      },
    );
};
