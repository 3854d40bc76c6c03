import type { Register } from '../command.js';

export const profiles: Register = (program, out) => {
  program
    .command('profiles')
    .description('list the meter families, or the operations of one')
    .argument('[profile]', 'an id, or a profile file to check')
    .action(async (idOrFile: string | undefined) => {
      const { allProfiles, describeProfile } = await import('@meterhead/profiles');
      const { profileNamed } = await import('../profile-files.js');
      if (idOrFile === undefined) {
        await out.table(allProfiles().map(describeProfile), {
          id: (profile) => profile.id,
          name: (profile) => profile.name,
          series: (profile) => profile.series.join(', '),
        });
        return;
      }
      await out.table(describeProfile(await profileNamed(idOrFile)).operations, {
        operation: (operation) => operation.name,
        does: (operation) => operation.summary,
        parameters: (operation) => Object.keys(operation.parameters.properties ?? {}).join(', '),
      });
    });
};
