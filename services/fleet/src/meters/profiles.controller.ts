import { Endpoint } from '@meterhead/platform';
import { allProfiles, describeProfile, profileDescription } from '@meterhead/profiles';
import { Controller, Get } from '@nestjs/common';
import { z } from 'zod';

@Controller('v1/profiles')
export class ProfilesController {
  @Get()
  @Endpoint({
    summary: 'List the meter families, with their operations and parameters',
    roles: ['viewer'],
    response: z.array(profileDescription),
  })
  list(): z.output<typeof profileDescription>[] {
    return allProfiles().map(describeProfile);
  }
}
