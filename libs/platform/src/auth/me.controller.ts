import { identitySources, roles, type Identity } from '@meterhead/contracts';
import { Controller, Get } from '@nestjs/common';
import { z } from 'zod';
import { Endpoint } from '../http/endpoint.js';
import { Caller } from './access.js';

const response = z.object({
  name: z.string(),
  role: z.enum(roles),
  source: z.enum(identitySources),
});

@Controller('v1/me')
export class MeController {
  @Get()
  @Endpoint({ summary: 'Say whose token this is', roles, response })
  me(@Caller() caller: Identity): z.output<typeof response> {
    return response.parse(caller);
  }
}
