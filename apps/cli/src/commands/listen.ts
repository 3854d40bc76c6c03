import { Option } from 'commander';
import { wholeNumber, type Register } from '../command.js';
import type { ListenOptions } from '../direct/listen.js';

export const listen: Register = (program, out) => {
  program
    .command('listen')
    .description("show what a meter's consumer port pushes, until interrupted")
    .argument('<link>', 'such as serial:///dev/ttyUSB0?baud=2400&parity=even')
    .addOption(new Option('--ek <hex>', 'the encryption key').env('METERHEAD_EK'))
    .addOption(new Option('--ak <hex>', 'the authentication key').env('METERHEAD_AK'))
    .option('--profile <id>', 'the family of the meter', 'generic')
    .option('--time-zone <zone>', "the meter's IANA zone, for times without a deviation")
    .option('--layouts <file>', 'push layouts and scalers to try, as YAML or JSON')
    .option('--forward <link>', "pass each push on to a head-end's push port, as it came")
    .option('--count <n>', 'stop after this many pushes', wholeNumber(1, 2 ** 31 - 1))
    .action(async (link: string, options: ListenOptions) => {
      const { listenTo } = await import('../direct/listen.js');
      await listenTo(link, options, out);
    });
};
