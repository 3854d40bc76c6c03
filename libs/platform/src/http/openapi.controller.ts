import { Controller, Get, type INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule, type OpenAPIObject } from '@nestjs/swagger';
import { z } from 'zod';
import { roles } from '../auth/roles.js';
import { Endpoint } from './endpoint.js';

@Controller('v1/openapi.json')
export class OpenApiController {
  private app: INestApplication | undefined;
  private built: OpenAPIObject | undefined;

  describe(app: INestApplication): void {
    this.app = app;
  }

  /** Built at the first request, to keep start-up short. */
  @Get()
  @Endpoint({ summary: 'The routes that this process serves', roles, response: z.looseObject({}) })
  document(): OpenAPIObject | undefined {
    const head = new DocumentBuilder()
      .setTitle('Meterhead')
      .setVersion('1')
      .addBearerAuth({ type: 'http', bearerFormat: 'token' })
      .addSecurityRequirements('bearer');
    return (this.built ??= this.app && SwaggerModule.createDocument(this.app, head.build()));
  }
}
