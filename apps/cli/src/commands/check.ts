import type { Register } from '../command.js';
import { withDirectOptions, type DirectOptions } from '../direct/options.js';

export const check: Register = (program, out) => {
  withDirectOptions(program.command('check'))
    .description('test one meter against its standard, changing nothing; exit 1 if it fails')
    .action(async (link: string, options: DirectOptions) => {
      const { checkMeter } = await import('../direct/check-meter.js');
      await checkMeter(link, options, out);
    });
};
