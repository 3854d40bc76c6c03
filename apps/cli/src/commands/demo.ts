import { wholeNumber, type Register } from '../command.js';
import type { DemoOptions } from '../demo/demo.js';

export const demo: Register = (program, out) => {
  program
    .command('demo')
    .description('run a whole head-end and a simulated fleet on a scratch folder')
    .option(
      '--count <n>',
      'how many meters, at least one for each of six groups',
      wholeNumber(6, 10_000),
      50,
    )
    .option('--out <file>', 'the CSV file to write', 'meterhead-demo.csv')
    .option('--stay', 'stay up with the console until interrupted (default: in a terminal)')
    .option('--no-stay', 'end once the file is written')
    .action(async (options: DemoOptions) => {
      const { runDemo } = await import('../demo/demo.js');
      await runDemo(options, out);
    });
};
