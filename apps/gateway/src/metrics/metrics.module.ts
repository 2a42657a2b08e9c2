import { Module } from '@nestjs/common';
import { MetricsController } from './metrics.controller.js';
import { ProcessMetrics } from './process-metrics.js';
import { SiteMetrics } from './site-metrics.js';

@Module({ controllers: [MetricsController], providers: [ProcessMetrics, SiteMetrics] })
export class MetricsModule {}
