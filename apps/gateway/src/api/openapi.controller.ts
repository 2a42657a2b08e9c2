import { Controller, Get, type INestApplication, Injectable } from '@nestjs/common';
import { ApiOperation, DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { Api, Public } from '../http/route-kinds.js';

/** Whichever module they are in. Pages, git and metrics are left out. */
const DESCRIBED = /^\/(api\/|healthz$|readyz$)/;

@Injectable()
export class ApiDescription {
  document?: OpenAPIObject;

  describe(app: INestApplication): void {
    const heading = new DocumentBuilder()
      .setTitle('EPM')
      .setDescription(
        'The API of the Educational Problem Manager. Errors are RFC 9457 problem details.',
      )
      .setVersion('1')
      .addBasicAuth({ type: 'http', scheme: 'basic', description: 'The token as the password' })
      .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'API token' });
    const whole = SwaggerModule.createDocument(app, heading.build());
    const paths = Object.entries(whole.paths).filter(([path]) => DESCRIBED.test(path));
    this.document = { ...whole, paths: Object.fromEntries(paths) };
  }
}

@Controller('api/v1/openapi.json')
@Api()
export class OpenApiController {
  constructor(private readonly description: ApiDescription) {}

  @Get()
  @Public()
  @ApiOperation({ summary: 'Read this document' })
  show(): OpenAPIObject | undefined {
    return this.description.document;
  }
}
