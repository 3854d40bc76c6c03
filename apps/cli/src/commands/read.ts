import { repeated, type Register } from '../command.js';
import { withDirectOptions } from '../direct/options.js';
import type { ReadOptions } from '../direct/read-meter.js';
import { withParameterOptions } from '../parameters.js';

export const read: Register = (program, out) => {
  withParameterOptions(withDirectOptions(program.command('read')))
    .description('read one meter directly, with no head-end: its registers, unless told otherwise')
    .option('--obis <code>', 'read this register (repeatable)', repeated)
    .option('--operation <name>', 'such as read-profile, read-events or get')
    .option('--discover', "list the meter's objects, and draft a profile for it")
    .option('--draft <file>', 'with --discover, save the draft there')
    .action(async (link: string, options: ReadOptions) => {
      const { readMeter } = await import('../direct/read-meter.js');
      await readMeter(link, options, out);
    });
};
