import { Controller, Get, Headers, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Registry } from 'prom-client';
import { Tokens } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { sha256 } from '#libs/names';
import { Api, Public } from '../http/route-kinds.js';
import { Site } from '../site.js';
import { ProcessMetrics } from './process-metrics.js';
import { SiteMetrics } from './site-metrics.js';

@Controller('metrics')
@Api()
export class MetricsController {
  constructor(
    private readonly site: Site,
    private readonly tokens: Tokens,
    private readonly ofProcess: ProcessMetrics,
    private readonly ofSite: SiteMetrics,
  ) {}

  /** Public to the guard, which knows no scrape token. */
  @Get()
  @Public()
  async scrape(
    @Res() response: Response,
    @Headers('authorization') authorization = '',
  ): Promise<void> {
    await this.admit(/^bearer +(\S+)$/i.exec(authorization)?.[1]);
    const registry = Registry.merge([this.ofProcess.registry, await this.ofSite.read()]);
    response
      .set({ 'Content-Type': registry.contentType, 'Cache-Control': 'no-store' })
      .end(await registry.metrics());
  }

  private async admit(token?: string): Promise<void> {
    const { EPM_METRICS_TOKEN: scrapeToken } = this.site.settings;
    // Hashed, so that the time taken tells nothing of the token.
    if (token && scrapeToken && sha256(token) === sha256(scrapeToken)) return;
    const actor = token ? await this.tokens.holder(token) : null;
    if (!actor)
      throw new Refusal(
        'unauthenticated',
        'Send EPM_METRICS_TOKEN, or an administrator\'s API token, as "Authorization: Bearer TOKEN".',
      );
    if (!actor.admin) throw new Refusal('not-found', 'There is nothing at this address.');
  }
}
