import { Controller, Get, type INestApplication, Injectable, type Type } from '@nestjs/common';
import { ApiOperation, DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { Api, Public } from '../http/route-kinds.js';

@Injectable()
export class ApiDescription {
  document?: OpenAPIObject;

  describe(app: INestApplication, apiModule: Type): void {
    const heading = new DocumentBuilder()
      .setTitle('EPM')
      .setDescription(
        'The API of the Educational Problem Manager. Errors are RFC 9457 problem details.',
      )
      .setVersion('1')
      .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'API token' });
    this.document = SwaggerModule.createDocument(app, heading.build(), { include: [apiModule] });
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
