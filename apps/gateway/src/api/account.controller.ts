import { Controller, Get } from '@nestjs/common';
import { ApiBearerAuth, ApiOperation } from '@nestjs/swagger';
import { z } from 'zod';
import type { Actor } from '#libs/accounts';
import { Api, Caller } from '../http/route-kinds.js';
import { Answers, NO_TOKEN, Refuses } from './describe.js';

const accountSchema = z.object({ account: z.string(), admin: z.boolean() });

@Controller('api/v1/account')
@Api()
@ApiBearerAuth()
export class AccountController {
  @Get()
  @ApiOperation({ summary: 'Name the account that the token belongs to' })
  @Answers(200, 'The account', accountSchema)
  @Refuses(NO_TOKEN)
  show(@Caller() { account, admin }: Actor): z.infer<typeof accountSchema> {
    return { account, admin };
  }
}
