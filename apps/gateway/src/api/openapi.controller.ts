import { Controller, Get, type INestApplication, Injectable } from '@nestjs/common';
import { ApiOperation, DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { Public } from '../http/token.guard.js';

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
      .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'API token' });
    this.document = SwaggerModule.createDocument(app, heading.build());
  }
}

@Controller('api/v1/openapi.json')
export class OpenApiController {
  constructor(private readonly description: ApiDescription) {}

  @Get()
  @Public()
  @ApiOperation({ summary: 'Read this document' })
  show(): OpenAPIObject | undefined {
    return this.description.document;
  }
}
