import { Endpoint } from '@meterhead/platform';
import { Body, Controller, Get, Param, Post, Put } from '@nestjs/common';
import { z } from 'zod';
import { Authorities } from './authorities.js';
import {
  AUTHORITIES,
  certificateSchema,
  viewOf,
  type AuthorityRole,
  type CertificateView,
} from './records.js';
import { Revocations } from './revocations.js';

const MAX_NAME = 48;

const roleSchema = z.enum(AUTHORITIES);
const listSchema = z.array(certificateSchema);
const pemSchema = z.object({ pem: z.string() });

const naming = z.strictObject({
  name: z.string().trim().min(1).max(MAX_NAME).default('Meterhead'),
  curve: z.enum(['P-256', 'P-384']).default('P-256').describe('P-384 for security suite 2.'),
});
const createRequest = naming.extend({
  replace: z.boolean().default(false).describe('Replace the sub-CAs.'),
});
const importRequest = z.strictObject({
  chain: z.string().describe("The CA's certificate and those above it, as PEM."),
  privateKey: z.string().optional().describe('As PEM. Not needed for the answer to a request.'),
});

type Pem = z.output<typeof pemSchema>;

@Controller('v1/certificate-authorities')
export class AuthoritiesController {
  constructor(
    private readonly authorities: Authorities,
    private readonly revocations: Revocations,
  ) {}

  @Get()
  @Endpoint({ summary: 'List the certificates of CAs', roles: ['viewer'], response: listSchema })
  async list(): Promise<CertificateView[]> {
    return (await this.authorities.known()).map(({ record }) => viewOf(record));
  }

  @Post()
  @Endpoint({
    summary: 'Create the sub-CAs, and a root if there is none',
    roles: ['security-officer'],
    status: 201,
    response: listSchema,
  })
  async create(
    @Body({ schema: createRequest }) request: z.output<typeof createRequest>,
  ): Promise<CertificateView[]> {
    await this.authorities.create(request);
    return this.list();
  }

  @Post(':role/request')
  @Endpoint({
    summary: 'Make a request for an outside CA to sign',
    roles: ['security-officer'],
    response: pemSchema,
  })
  async request(
    @Param('role', { schema: roleSchema }) role: AuthorityRole,
    @Body({ schema: naming }) { name, curve }: z.output<typeof naming>,
  ): Promise<Pem> {
    return { pem: await this.authorities.request(role, `${name} ${role}`, curve) };
  }

  @Put(':role')
  @Endpoint({
    summary: 'Import a CA, or the answer to a request',
    roles: ['security-officer'],
    response: listSchema,
  })
  async import(
    @Param('role', { schema: roleSchema }) role: AuthorityRole,
    @Body({ schema: importRequest }) { chain, privateKey }: z.output<typeof importRequest>,
  ): Promise<CertificateView[]> {
    await this.authorities.import(role, chain, privateKey);
    return this.list();
  }

  @Get(':role/revocation-list')
  @Endpoint({ summary: "Get a CA's revocation list", roles: ['viewer'], response: pemSchema })
  async revocationList(@Param('role', { schema: roleSchema }) role: AuthorityRole): Promise<Pem> {
    return { pem: await this.revocations.listOf(role) };
  }
}
